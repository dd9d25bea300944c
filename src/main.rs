fn main() -> std::process::ExitCode {
    twistline::cli::run()
}
