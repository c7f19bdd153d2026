use crate::args::{Single, one_of};
use crate::failure::{Failure, Outcome};
use crate::run::Run;
use moebit::Shard;
use moebit::format::{self, Format, Input};
use moebit::solve::{self, Method, Options};
use serde_json::json;
use std::time::{Duration, Instant};

/// Print the common zeros of a system, one polynomial a line; first variable first
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit solve -e 'a*b + c; c + 1'     111
  moebit solve system.anf --count      their number
  moebit solve system.anf --shard 3/16
  moebit solve system.anf --limit 1    any one of them
  moebit solve system.anf --to cnf     the system, for a SAT solver
  moebit solve sbox.blif --equals 0110 the inputs that give these outputs")]
pub struct Solve {
    #[command(flatten)]
    single: Single,
    /// Print only their number
    #[arg(long = "count", id = "only_count")]
    only_count: bool,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Search only part K of N of the points
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Stop after K zeros
    #[arg(long, value_name = "K")]
    limit: Option<u64>,
    /// The functions' values in place of 0: one bit for each, the first function first
    #[arg(long, value_name = "BITS")]
    equals: Option<String>,
    /// Do not solve: write the CNF whose models are the solutions
    #[arg(long, value_name = "FORMAT", help_heading = "Output", value_parser = one_of(&[Format::Cnf, Format::CnfXor], Format::name),
        conflicts_with_all = ["only_count", "method", "shard", "limit", "json"])]
    to: Option<Format>,
}

/// The first zeros, and any that come seldom, are shown at once: the search may go on for hours.
const SELDOM: Duration = Duration::from_millis(1);
const FIRST_FEW: u64 = 1024;

impl Solve {
    pub fn run(self) -> Outcome {
        let mut run = Run::new(&self.single.common)?;
        run.expects_system = true;
        let mut input = run.read(self.single.source())?;
        if let Some(bits) = &self.equals {
            subtract(&mut input, bits)?;
        } else if input.format == Format::Cnf {
            run.note("the solutions of a CNF are its models, where its function is 1");
            input.functions = input.functions.into_iter().map(|function| !function).collect();
        }
        run.note_guessed_start(&input);
        if let Some(to) = self.to {
            let Input { variables, functions, .. } = input;
            return run.output(|out| {
                Ok(format::write_system(out, to, &variables, functions, &run.context)?)
            });
        }
        let (variables, mut options) = (input.variables.len(), Options::default());
        (options.method, options.shard) = (self.method, self.shard.unwrap_or_default());
        options.limit = self.limit;
        run.output(|out| {
            if self.only_count {
                let (count, explanation) = solve::count(&input.functions, &options, &run.context)?;
                return run.write_value(
                    out,
                    &count,
                    json!({"variables": variables, "count": count.to_string()}),
                    run.explain(&explanation),
                );
            }
            // In JSON the zeros stream into one object's array.
            let head = format!("{{\"variables\":{variables},\"solutions\":[");
            let (mut line, mut count, mut last) = (Vec::new(), 0u64, Instant::now());
            let explanation =
                solve::each(&input.functions, &options, &run.context, &mut |point| {
                    line.clear();
                    if run.flags.json {
                        line.extend(
                            if count == 0 { head.as_bytes() } else { b"," }.iter().chain(b"\""),
                        );
                    }
                    line.extend(
                        (0..variables)
                            .map(|index| b'0' + (point[index / 64] >> (index % 64) & 1) as u8),
                    );
                    line.push(if run.flags.json { b'"' } else { b'\n' });
                    out.write_all(&line)?;
                    count += 1;
                    if count <= FIRST_FEW
                        || (count % 16 == 0
                            && std::mem::replace(&mut last, Instant::now()).elapsed() > SELDOM)
                    {
                        out.flush()
                    } else {
                        Ok(())
                    }
                })?;
            let explain = run
                .explain(&explanation)
                .map_or(String::new(), |explain| format!(",\"explain\":{explain}"));
            if run.flags.json {
                writeln!(
                    out,
                    "{}],\"count\":\"{count}\"{explain}}}",
                    if count == 0 { &head } else { "" }
                )?;
            }
            Ok(())
        })
    }
}

/// Adds to each function its bit of `--equals`, so that it is 0 where it had that value.
fn subtract(input: &mut Input, bits: &str) -> Outcome {
    if let Some(other) = bits.chars().find(|bit| !matches!(bit, '0' | '1')) {
        return Err(Failure::usage(format!("--equals: expected 0 or 1, and found {other:?}")));
    }
    if bits.len() != input.functions.len() {
        return Err(Failure::usage(format!(
            "--equals has {} bits for {} functions; --select chooses among the functions",
            bits.len(),
            input.functions.len()
        )));
    }
    let pairs = std::mem::take(&mut input.functions).into_iter().zip(bits.chars());
    input.functions =
        pairs.map(|(function, bit)| if bit == '1' { !function } else { function }).collect();
    Ok(())
}
