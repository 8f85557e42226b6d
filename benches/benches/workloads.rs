//! Every workload under criterion, on one thread.

use criterion::{Criterion, SamplingMode, Throughput};
use std::time::Duration;

fn main() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    pool.build_global().expect("the first use of rayon");
    let defaults = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300));
    let mut criterion = defaults
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for workload in hensel_benches::workloads() {
        let mut trial = None;
        let mut group = criterion.benchmark_group(&workload.name);
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(workload.units as u64));
        group.bench_function("one-thread", |bencher| {
            let trial = trial.get_or_insert_with(|| (workload.prepare)().expect("a valid plan"));
            let mut time = || trial().expect("the right answer").time;
            bencher.iter_custom(|runs| (0..runs).map(|_| time()).sum());
        });
    }
    criterion.final_summary();
}
