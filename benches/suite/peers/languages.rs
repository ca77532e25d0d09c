//! Fibonacci in OCaml and on HVM2, for scale. Each program times itself.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::measure::{Sample, Sampler};
use crate::programs::FIB;
use crate::{Result, process};

const OCAML: &str = r#"
let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let () =
  let start = Sys.time () in
  let answer = fib (Sys.opaque_identity SIZE) in
  Printf.printf "Result: %d\nTIME: %fs\n" answer (Sys.time () -. start)
"#;

const BEND: &str = "
def fib(n):
  switch n:
    case 0:
      return 0
    case 1:
      return 1
    case _:
      return fib(n-2 + 1) + fib(n-2)

def main():
  return fib(SIZE)
";

/// Needs `ocamlopt` on the path.
pub fn ocaml() -> Result<Option<Sampler<'static>>> {
    if !process::is_on_path("ocamlopt") {
        return Ok(None);
    }
    let directory = process::scratch("ocaml")?;
    fs::write(directory.join("fib.ml"), OCAML.replace("SIZE", &FIB.size.to_string()))?;
    process::run(Command::new("ocamlopt").args(["-O3", "fib.ml", "-o", "fib"]).current_dir(&directory))?;
    Ok(Some(sampler(directory.join("fib"), (FIB.expected)(FIB.size))))
}

/// Needs `bend`, `hvm` and `cc` on the path. The number of threads is a power of two.
pub fn hvm(threads: usize) -> Result<Option<Sampler<'static>>> {
    if !["bend", "hvm", "cc"].into_iter().all(process::is_on_path) {
        return Ok(None);
    }
    let directory = process::scratch("hvm")?;
    fs::write(directory.join("fib.bend"), BEND.replace("SIZE", &FIB.size.to_string()))?;
    let c = process::run(Command::new("bend").args(["gen-c", "fib.bend"]).current_dir(&directory))?;
    fs::write(directory.join("fib.c"), c.output)?;
    let (executable, cores) =
        (directory.join(format!("fib-{threads}")), format!("-DTPC_L2={}", threads.ilog2()));
    let arguments = ["-O3", "-w", &cores, "fib.c", "-lm", "-lpthread", "-o"];
    process::run(Command::new("cc").args(arguments).arg(&executable).current_dir(&directory))?;
    // Its integers have 24 bits.
    Ok(Some(sampler(executable, (FIB.expected)(FIB.size) % (1 << 24))))
}

fn sampler(executable: PathBuf, expected: u64) -> Sampler<'static> {
    Box::new(move || {
        let finished = process::run(&mut Command::new(&executable))?;
        let after = |label: &str| finished.output.lines().find_map(|line| Some(line.split_once(label)?.1));
        match (after("Result: ").map(str::parse), after("TIME: ")) {
            (Some(answer), Some(time)) if answer == Ok(expected) => {
                let seconds = time.trim_end_matches('s').parse()?;
                Ok(Sample { seconds, peak_bytes: finished.peak_bytes, ..Sample::default() })
            }
            _ => {
                Err(format!("{} gave a wrong result: {:.200}", executable.display(), finished.output).into())
            }
        }
    })
}
