//! The `decode` command.

fn main() -> std::process::ExitCode {
    decode::run_command_line()
}
