//! Measurements that need the library in process. Each prints one JSON object a line, with times in
//! seconds, for `benchmarks/run` to lay out.

mod baseline;
mod criteria;
mod dense;
mod methods;
mod timing;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let sizes: Vec<usize> = arguments.iter().filter_map(|argument| argument.parse().ok()).collect();
    match arguments.first().map(String::as_str) {
        Some("dense") => sizes.into_iter().for_each(dense::one_thread),
        Some("threads") => sizes.into_iter().for_each(dense::two_threads),
        Some("methods") => sizes.into_iter().for_each(methods::grid),
        Some("walsh") => sizes.into_iter().for_each(criteria::walsh),
        Some("immunity") => sizes.into_iter().for_each(criteria::immunity),
        Some("tables") => sizes.into_iter().for_each(criteria::tables),
        Some("degree") => sizes.into_iter().for_each(criteria::degree),
        Some("loop") => sizes.into_iter().for_each(dense::yardstick),
        Some("call") => sizes.into_iter().for_each(dense::call),
        Some("batch") => sizes.into_iter().for_each(dense::batch),
        _ => {
            eprintln!("usage: moebit-bench MEASUREMENT [VARIABLES]...; benchmarks/run calls it");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
