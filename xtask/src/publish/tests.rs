//! Cargo itself publishes three small crates to a registry on the loopback interface.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use xshell::TempDir;

use super::*;

const ACCEPT: &str = "200 OK";
const PAUSE: &str = "429 Too Many Requests";
const FORBID: &str = "403 Forbidden";

#[derive(Default)]
struct Registry {
    /// The answers to the coming uploads.
    script: VecDeque<&'static str>,
    offered: Vec<String>,
    accepted: Vec<String>,
}

impl Registry {
    fn serve(&mut self, mut stream: &TcpStream) -> Result<()> {
        let mut reader = BufReader::new(stream);
        let lines = reader.by_ref().lines().map_while(Result::ok);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head
            .iter()
            .find_map(|line| line.strip_prefix("Content-Length: "));
        let mut body = vec![0; length.unwrap_or("0").parse()?];
        reader.read_exact(&mut body)?;

        let api = format!("http://{}", stream.local_addr()?);
        let path = head[0].split(' ').nth(1).context("a request has a path")?;
        let (status, answer) = match path.rsplit('/').next().unwrap_or_default() {
            "config.json" => (ACCEPT, json!({"api": api, "dl": api})),
            "new" => self.upload(&body)?,
            name if self.accepted.iter().any(|known| known == name) => {
                let sum = "0".repeat(64);
                let entry = json!({"name": name, "vers": "1.0.0", "deps": [], "cksum": sum});
                (ACCEPT, entry)
            }
            _ => ("404 Not Found", json!({})),
        };
        let head = format!("HTTP/1.1 {status}\r\nConnection: close");
        Ok(write!(stream, "{head}\r\n\r\n{answer}")?)
    }

    fn upload(&mut self, body: &[u8]) -> Result<(&'static str, Value)> {
        let length = u32::from_le_bytes(body[..4].try_into()?) as usize;
        let metadata: Value = serde_json::from_slice(&body[4..][..length])?;
        let name = workspace::text(&metadata["name"]);
        self.offered.push(name.into());
        let status = self.script.pop_front().unwrap_or(FORBID);
        if status != ACCEPT {
            return Ok((status, json!({"errors": [{"detail": "not now"}]})));
        }
        self.accepted.push(name.into());
        Ok((status, json!({})))
    }
}

struct Scene {
    sh: Shell,
    registry: Arc<Mutex<Registry>>,
    _folder: TempDir,
}

impl Scene {
    /// `apex` needs `middle`, whose tests need `root`. They may go to no other registry.
    fn new() -> Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let index = format!("sparse+http://{}/", listener.local_addr()?);
        let registry = Arc::new(Mutex::new(Registry::default()));
        let served = Arc::clone(&registry);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                served.lock().unwrap().serve(&stream).unwrap();
            }
        });

        let sh = Shell::new()?;
        let folder = sh.create_temp_dir()?;
        sh.change_dir(folder.path());
        sh.set_var("CARGO_HOME", folder.path().join("home"));
        sh.set_var("CARGO_TARGET_DIR", folder.path().join("target"));
        sh.set_var("CARGO_REGISTRIES_MOCK_INDEX", index);
        sh.set_var("CARGO_REGISTRIES_MOCK_TOKEN", "none");
        sh.set_var("no_proxy", "127.0.0.1");
        let root = "[workspace]\nresolver = '3'\nmembers = ['crates/*']";
        sh.write_file("Cargo.toml", root)?;
        let needs = |table: &str, name: &str| {
            format!("[{table}.{name}]\npath = '../{name}'\nversion = '1'\nregistry = 'mock'")
        };
        for (name, registries, rest) in [
            ("apex", "'mock'", needs("dependencies", "middle")),
            ("middle", "'mock'", needs("dev-dependencies", "root")),
            ("private", "", String::new()),
            ("root", "'mock'", String::new()),
        ] {
            let package = format!("name = '{name}'\nversion = '1.0.0'\npublish = [{registries}]");
            let manifest = format!("[package]\n{package}\nedition = '2024'\n{rest}");
            sh.write_file(format!("crates/{name}/Cargo.toml"), manifest)?;
            sh.write_file(format!("crates/{name}/src/lib.rs"), "")?;
        }
        cmd!(sh, "cargo generate-lockfile --offline --quiet").run()?;
        Ok(Self {
            sh,
            registry,
            _folder: folder,
        })
    }

    /// The outcome of one run, and the crates that it offered.
    fn publish(&self, script: &[&'static str]) -> (Result<()>, Vec<String>) {
        self.registry.lock().unwrap().script.extend(script);
        let command = Publish {
            registry: "mock".into(),
            wait: 0,
        };
        let outcome = command.run(&self.sh);
        let mut registry = self.registry.lock().unwrap();
        (outcome, std::mem::take(&mut registry.offered))
    }
}

#[test]
fn it_waits_for_its_turn_and_publishes_dependencies_first() -> Result<()> {
    let (outcome, offered) = Scene::new()?.publish(&[ACCEPT, PAUSE, PAUSE, ACCEPT, ACCEPT]);
    outcome?;
    assert_eq!(offered, ["root", "middle", "middle", "middle", "apex"]);
    Ok(())
}

#[test]
fn it_stops_at_a_refusal_and_a_second_run_resumes() -> Result<()> {
    let scene = Scene::new()?;
    let (outcome, offered) = scene.publish(&[ACCEPT, FORBID]);
    assert!(outcome.unwrap_err().to_string().contains("403"));
    assert_eq!(offered, ["root", "middle"]);

    let (outcome, offered) = scene.publish(&[PAUSE; ATTEMPTS]);
    assert!(outcome.unwrap_err().to_string().contains("middle away"));
    assert_eq!(offered, ["middle"; ATTEMPTS]);

    let (outcome, offered) = scene.publish(&[ACCEPT, ACCEPT]);
    outcome?;
    assert_eq!(offered, ["middle", "apex"]);
    Ok(())
}
