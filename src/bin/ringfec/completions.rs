//! Completion scripts, which offer both the catalogue and files for a CODE.

use clap_complete::Shell;
use ringfec::catalogue;

/// The script for a shell. clap gives an argument either a list of values or files, and never both.
pub fn script(shell: Shell, program: clap::Command) -> String {
    let names = Vec::from_iter(catalogue::entries().iter().map(catalogue::Entry::name));
    let is_code = |arg: &clap::Arg| matches!(arg.get_id().as_str(), "code" | "codes");
    let commands = program.get_subcommands().filter(|command| command.get_arguments().any(is_code));
    let commands = Vec::from_iter(commands.map(clap::Command::get_name)).join(" ");
    let mut program = program.mut_subcommands(|command| {
        command.mut_args(|arg| if is_code(&arg) { arg.value_parser(names.clone()) } else { arg })
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "ringfec", &mut script);
    let script = String::from_utf8_lossy(&script);
    let names = names.join(" ");
    match shell {
        Shell::Zsh => {
            let function = format!(
                "\n_ringfec_codes_or_files() {{\n    \
                 _alternative 'codes:catalogue:({names})' 'files:code file:_files'\n}}\n\n"
            );
            // The first line must stay the `#compdef`.
            script
                .replace(&format!("({names})"), "_ringfec_codes_or_files")
                .replacen('\n', &function, 1)
        }
        Shell::Fish => format!(
            "{script}complete -c ringfec -n \"__fish_seen_subcommand_from {commands}\" -a \"{names}\"\n"
        ),
        // These fall back on files by themselves.
        _ => script.into(),
    }
}
