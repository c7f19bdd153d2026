//! The list of commands in `--help`, grouped by task. Clap itself has only one list.

use super::Cli;
use clap::CommandFactory;
use std::fmt::Write;

const GROUPS: &[(&str, &[&str])] = &[
    ("Convert", &["table", "anf", "transform", "minimize", "nnf"]),
    ("Count and solve", &["weight", "solve", "minterms", "eval"]),
    ("Analyze ciphers", &["cube", "degree", "analyze", "walsh", "sbox"]),
    ("Draw functions", &["random", "census"]),
    ("Compute with polynomials", &["add", "mul", "complement", "valuation"]),
    ("Change variables", &["restrict", "substitute", "rename", "decompose", "expand"]),
    ("Set up", &["completions"]),
];

pub fn grouped() -> clap::Command {
    let (command, mut list) = (Cli::command(), String::new());
    let (heading, literal) =
        (*command.get_styles().get_header(), *command.get_styles().get_literal());
    for (task, names) in GROUPS {
        let _ = writeln!(list, "{heading}{task}:{heading:#}");
        for name in *names {
            let about = command.find_subcommand(name).and_then(clap::Command::get_about);
            let _ = writeln!(
                list,
                "  {literal}{name:<13}{literal:#}{}",
                about.expect("it is a command")
            );
        }
        list.push('\n');
    }
    command.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{list}\
         {heading}Options:{heading:#}\n{{options}}{{after-help}}"
    ))
}

#[test]
fn every_command_is_in_one_group() {
    let command = Cli::command();
    let mut all: Vec<&str> = command.get_subcommands().map(clap::Command::get_name).collect();
    let mut listed: Vec<&str> = GROUPS.iter().flat_map(|group| group.1).copied().collect();
    all.sort_unstable();
    listed.sort_unstable();
    assert_eq!(all, listed);
}
