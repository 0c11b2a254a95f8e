//! The `hopump-check` program.

fn main() {
    hopump_check::cli::main()
}
