//! `measure NAME SECONDS` times one workload on one thread. `measure` alone lists the workloads.

use anyhow::{Context, Result};

fn main() -> Result<()> {
    let workloads = hensel_benches::workloads();
    let [_, name, seconds] = &Vec::from_iter(std::env::args())[..] else {
        workloads.iter().for_each(|one| println!("{}", one.name));
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global()?;
    let workload = workloads.iter().find(|workload| workload.name == *name);
    let workload = workload.with_context(|| format!("there is no workload {name}"))?;
    println!("{}", workload.measure(seconds.parse()?)?);
    Ok(())
}
