//! Long jobs end in a child process, which has none of its parent's threads.

#[cfg(unix)]
fn main() {
    use hensel_runtime::{batch, share};
    use std::io::{Read, Write};

    fn job() -> Vec<u8> {
        batch(1e9, 0..4, |i| share(1e9, 0..=i, |j| j).iter().sum())
    }

    fn job_in_child() -> Vec<u8> {
        let (mut reader, mut writer) = std::io::pipe().unwrap();
        let fork::Fork::Parent(child) = fork::fork().unwrap() else {
            // A child that hangs gives no answer, and the test fails.
            std::thread::spawn(|| {
                std::thread::sleep(std::time::Duration::from_secs(60));
                std::process::exit(1);
            });
            writer.write_all(&job()).unwrap();
            std::process::exit(0);
        };
        drop(writer);
        let mut answer = Vec::new();
        reader.read_to_end(&mut answer).unwrap();
        fork::waitpid(child).unwrap();
        answer
    }

    // First the parent has used the pool only for work of its own, and then for ours too.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3);
    pool.build_global().unwrap();
    rayon::broadcast(|_| ());
    assert_eq!(job_in_child(), [0, 1, 3, 6]);
    assert_eq!(job(), [0, 1, 3, 6]);
    assert_eq!(job_in_child(), [0, 1, 3, 6]);
}

#[cfg(not(unix))]
fn main() {}
