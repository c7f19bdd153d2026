//! The flags that commands share.

use crate::failure::{Failure, Outcome};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use moebit::format::{Caret, DontCare, Format, Plus, Radix, ReadOptions};
use moebit::{Kernel, Variables};
use std::fmt::Debug;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

/// A parser for one of the library's named enums, which lists the names in help and completions.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Debug> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(name))
        .map(|name| name.parse().expect("a listed name"))
}

/// One input, and the common flags.
#[derive(Args)]
pub struct Single {
    /// A file, or - for stdin
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    pub input: Option<PathBuf>,
    /// The input itself, in place of a file
    #[arg(short = 'e', long, value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

/// Any number of inputs, and the common flags.
#[derive(Args)]
pub struct Several {
    /// Files, or - for stdin
    #[arg(required_unless_present = "text")]
    pub inputs: Vec<PathBuf>,
    /// An input itself, in place of a file; may be repeated
    #[arg(short = 'e', long, value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

/// The common flags of a command that reads nothing. Of those for the input, it takes only `-n`.
#[derive(Args)]
#[command(mut_args = without_input)]
pub struct WithoutInput {
    #[command(flatten)]
    pub common: Common,
}

fn without_input(flag: clap::Arg) -> clap::Arg {
    match flag.get_help_heading() {
        _ if flag.get_id() == "count" => flag.required(true).help_heading(None),
        Some("Input") => flag.hide(true).conflicts_with("count"),
        _ => flag,
    }
}

impl WithoutInput {
    pub fn variables(&self) -> usize {
        self.common.count.expect("clap requires it")
    }
}

#[derive(Args)]
pub struct Common {
    /// The variables in order, least significant first: x1..x5, a,b,c or x6..x1
    #[arg(long, value_name = "NAMES", help_heading = "Input")]
    vars: Option<String>,
    /// The number of variables
    #[arg(short = 'n', value_name = "COUNT", help_heading = "Input")]
    count: Option<usize>,
    /// The input's format [default: detected]
    #[arg(long, value_name = "FORMAT", help_heading = "Input", value_parser = one_of(Format::ALL, Format::name))]
    from: Option<Format>,
    /// Read a vector as an ANF vector, not as a truth table
    #[arg(long, help_heading = "Input")]
    coefficients: bool,
    /// What `x ^ 1` means, where the text does not show it
    #[arg(long, value_name = "MEANING", help_heading = "Input", value_parser = one_of(Caret::ALL, Caret::name))]
    caret: Option<Caret>,
    /// What + means [default: xor, with a note where it may be or]
    #[arg(long, value_name = "MEANING", help_heading = "Input", value_parser = one_of(Plus::ALL, Plus::name))]
    plus: Option<Plus>,
    /// The value of don't-cares [default: zero, with a note]
    #[arg(long, value_name = "VALUE", help_heading = "Input", value_parser = one_of(DontCare::ALL, DontCare::name))]
    dont_care: Option<DontCare>,
    /// Apply the projection set of a CNF or a Bosphorus file
    #[arg(long, help_heading = "Input")]
    project: bool,
    /// The base of an S-box's entries that have no 0x [default: by their digits and range]
    #[arg(long, value_name = "BASE", help_heading = "Input", value_parser = one_of(Radix::ALL, Radix::name))]
    radix: Option<Radix>,
    /// Read 4 rows of 16 entries as in DES: the outer bits of x choose the row
    #[arg(long, help_heading = "Input")]
    des_rows: bool,
    /// The modulus of GF(2^n), such as 0x11b [default: the Conway polynomial]
    #[arg(long, help_heading = "Input", value_parser = integer)]
    pub modulus: Option<u32>,
    /// Keep only these functions: positions from 0, names or ranges, such as 0,3..5,carry
    #[arg(long, value_name = "FUNCTIONS", help_heading = "Input")]
    pub select: Vec<String>,
    /// Fix variables first: k0=1, v0..v79=0 or k0..k3=0110; a later setting wins
    #[arg(long, value_name = "NAMES=BITS", help_heading = "Input")]
    pub set: Vec<String>,

    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Print one JSON object for each function
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Say on stderr which method ran, and why
    #[arg(long, help_heading = "Output")]
    pub explain: bool,

    /// Threads to use [default: all]
    #[arg(long, value_name = "N", help_heading = "Resources", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Memory budget, such as 512M or 4G [default: what is free]
    #[arg(long, value_name = "SIZE", help_heading = "Resources", value_parser = parse_size)]
    pub memory: Option<u64>,
    /// Refuse work predicted to take longer, and stop work that cannot be predicted [default: 600]
    #[arg(long, value_name = "SECONDS", help_heading = "Resources", value_parser = parse_seconds, conflicts_with = "force")]
    pub time_limit: Option<Duration>,
    /// Run work however long it takes
    #[arg(long, help_heading = "Resources")]
    pub force: bool,
    /// Force a kernel: portable, avx2, avx512 or neon [default: the fastest]
    #[arg(long, value_name = "NAME", env = "MOEBIT_KERNEL", help_heading = "Resources")]
    pub kernel: Option<Kernel>,
}

#[derive(Args)]
pub struct Target {
    /// The output's format [default: by the extension of -o, else as the command says]
    #[arg(long, value_name = "FORMAT", help_heading = "Output", value_parser = one_of(Format::ALL, Format::name))]
    to: Option<Format>,
}

impl Target {
    pub fn format(&self, common: &Common, default: Format) -> Format {
        // A name that ends in `.cnf` asks for no format, and scripts may rely on that.
        let named = || Format::of_path(common.output()?).filter(|&format| format != Format::Cnf);
        self.to.or_else(named).unwrap_or(default)
    }
}

impl Common {
    pub fn read_options(&self) -> Outcome<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = self.from;
        options.variables =
            self.vars.as_deref().map(|list| variables("--vars", list)).transpose()?;
        options.variable_count = self.count;
        options.coefficients = self.coefficients;
        options.caret = self.caret;
        options.plus = self.plus;
        options.dont_care = self.dont_care;
        options.project = self.project;
        options.radix = self.radix;
        options.des_rows = self.des_rows;
        options.modulus = self.modulus;
        Ok(options)
    }

    /// The output file; `-` is stdout.
    pub fn output(&self) -> Option<&std::path::Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn declares_count(&self) -> bool {
        self.count.is_some()
    }
}

/// Parses a flag's list of variables here rather than in clap, since one past a limit is exit 3.
pub fn variables(flag: &str, list: &str) -> Outcome<Variables> {
    list.parse().map_err(|error| Failure::from(error).reading(flag))
}

pub fn integer(text: &str) -> Result<u32, std::num::ParseIntError> {
    text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16))
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let limit =
        seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    limit.ok_or_else(|| "write a positive number of seconds".into())
}

fn parse_size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let scale = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), scale) {
        (Ok(number), Some(scale)) if number > 0.0 => {
            Ok((number * 1024f64.powi(scale as i32)) as u64)
        }
        _ => Err("write a positive size such as 512M or 4G".into()),
    }
}
