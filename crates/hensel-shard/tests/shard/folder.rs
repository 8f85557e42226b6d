//! A scratch folder with the shards of random data.

use hensel_code::{RandomStream, Vector};
use hensel_shard::{Code, Preset, ShardFiles};
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use tempfile::TempDir;

pub struct Folder {
    pub dir: TempDir,
    pub code: Code,
    pub paths: Vec<PathBuf>,
    /// What each shard should hold.
    pub right: Vec<Vec<u8>>,
}

pub fn noise(len: usize, seed: u64) -> Vec<u8> {
    let stream = &mut RandomStream::new("shards", seed, 0);
    Vector::random(&"GF(2^8)".parse().unwrap(), len, stream).to_bytes()
}

/// In memory where that is possible, since the tests flush hundreds of files.
fn scratch() -> TempDir {
    TempDir::new_in("/dev/shm")
        .or_else(|_| TempDir::new())
        .unwrap()
}

impl Folder {
    pub fn new(preset: Preset, n: usize, k: usize, len: usize) -> Self {
        let (dir, code) = (scratch(), Code::preset(preset, n, k).unwrap());
        let mut right = Vec::from_iter((0..n).map(|shard| noise(len, shard as u64)));
        let (data, parity) = right.split_at_mut(k);
        code.encode_shards(data, parity).unwrap();
        let paths = Vec::from_iter((0..n).map(|shard| dir.path().join(format!("data.{shard}"))));
        let folder = Self {
            dir,
            code,
            paths,
            right,
        };
        folder.restore();
        folder
    }

    /// Leaves the right shards, and nothing else.
    pub fn restore(&self) {
        for name in self.contents().keys() {
            fs::remove_file(self.dir.path().join(name)).unwrap();
        }
        for (path, bytes) in self.paths.iter().zip(&self.right) {
            fs::write(path, bytes).unwrap();
        }
    }

    pub fn files(&self) -> ShardFiles {
        ShardFiles::new(&self.code, &self.paths)
    }

    pub fn edit(&self, shard: usize, change: impl FnOnce(&mut Vec<u8>)) {
        let mut bytes = fs::read(&self.paths[shard]).unwrap();
        change(&mut bytes);
        fs::write(&self.paths[shard], bytes).unwrap();
    }

    /// Makes every byte of a shard wrong.
    pub fn overwrite(&self, shard: usize) {
        let errors = noise(self.right[0].len(), 1000 + shard as u64);
        self.edit(shard, |bytes| {
            bytes
                .iter_mut()
                .zip(errors)
                .for_each(|(byte, error)| *byte ^= error.max(1))
        });
    }

    pub fn remove(&self, shard: usize) {
        fs::remove_file(&self.paths[shard]).unwrap();
    }

    /// Every file, by name.
    pub fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let read = |entry: fs::DirEntry| {
            (
                entry.file_name().into_string().unwrap(),
                fs::read(entry.path()).unwrap(),
            )
        };
        fs::read_dir(&self.dir)
            .unwrap()
            .flatten()
            .map(read)
            .collect()
    }

    pub fn is_right(&self) -> bool {
        (self.paths.iter().zip(&self.right))
            .all(|(path, right)| fs::read(path).is_ok_and(|bytes| bytes == *right))
    }
}
