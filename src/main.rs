fn main() -> std::process::ExitCode {
    bitdiff::cli::main()
}
