//! A workspace's libraries as rustdoc describes them, and the paths that lead into them.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::workspace::{self, Member, items, text};

/// Rustdoc's JSON is unstable, so its version is pinned: this is what Rust 1.95 writes.
const FORMAT_VERSION: u64 = 57;

pub struct Api {
    pub libraries: Vec<Library>,
    /// The library and the id of each item, by its origin.
    origins: HashMap<String, (usize, Value)>,
}

pub struct Library {
    pub member: Member,
    json: Value,
}

#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub library: &'a Library,
    pub json: &'a Value,
}

/// What a public path leads to.
pub struct Target<'a> {
    pub origin: String,
    /// Unless it is in a crate outside the workspace.
    pub item: Option<Item<'a>>,
}

impl Api {
    /// Documents the published libraries of the workspace at the shell's directory.
    pub fn of_workspace(sh: &Shell, target: &Path) -> Result<Self> {
        let mut members = workspace::members(sh)?;
        members.retain(|member| member.is_published() && !member.targets("lib").is_empty());
        let flags = "-Zunstable-options --output-format json --document-hidden-items";
        cmd!(sh, "cargo doc --lib --no-deps --all-features")
            .args(["--target-dir".as_ref(), target])
            .args(members.iter().flat_map(|member| ["-p", member.name()]))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTDOCFLAGS", format!("{flags} --cap-lints allow"))
            .run()?;

        let mut libraries = Vec::new();
        let mut origins = HashMap::new();
        for member in members {
            let file = format!("doc/{}.json", member.targets("lib")[0].0);
            let json: Value = serde_json::from_str(&sh.read_file(target.join(file))?)?;
            let version = &json["format_version"];
            ensure!(
                version == FORMAT_VERSION,
                "rustdoc wrote format {version}, not {FORMAT_VERSION}; run this with Rust {}",
                env!("CARGO_PKG_RUST_VERSION")
            );
            let library = Library { member, json };
            for item in library.items() {
                if let Some(origin) = library.origin(&item.json["id"]) {
                    origins.insert(origin, (libraries.len(), item.json["id"].clone()));
                }
            }
            libraries.push(library);
        }
        Ok(Self { libraries, origins })
    }

    /// Every path that a user may write, with its kind: a function and a module can share one.
    pub fn public_paths(&self) -> BTreeMap<(String, &str), Target<'_>> {
        let mut paths = BTreeMap::new();
        for library in &self.libraries {
            if let Some(root) = library.item(&library.json["root"])
                && library.member.is_public()
            {
                self.walk(root.name(), root, &mut paths);
            }
        }
        paths
    }

    pub fn defines(&self, origin: &str) -> bool {
        self.origins.contains_key(origin)
    }

    fn walk<'a>(
        &'a self,
        prefix: &str,
        module: Item<'a>,
        paths: &mut BTreeMap<(String, &'a str), Target<'a>>,
    ) {
        let library = module.library;
        let children = module.listed("items").chain(module.listed("variants"));
        for child in children.filter(|child| child.is_shown()) {
            let (name, id) = match child.kind() {
                "use" => (text(&child.inner()["name"]), &child.inner()["id"]),
                _ => (child.name(), &child.json["id"]),
            };
            // A private module, which a glob may name, has no origin.
            let origin = library.origin(id).unwrap_or_default();
            let item = match self.origins.get(&origin) {
                Some((index, id)) => self.libraries[*index].item(id),
                None => library.item(id),
            };
            let path = format!("{prefix}::{name}");
            match item {
                Some(item) if child.inner()["is_glob"] == true => self.walk(prefix, item, paths),
                Some(item) if item.kind() == "module" => self.walk(&path, item, paths),
                _ => {
                    let kind = text(&library.json["paths"][id.to_string()]["kind"]);
                    paths.insert((path, kind), Target { origin, item });
                }
            }
        }
    }
}

impl Library {
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let index = self.json["index"].as_object().into_iter().flatten();
        let own = index.filter(|(_, json)| json["crate_id"] == 0);
        own.map(|(_, json)| Item {
            library: self,
            json,
        })
    }

    pub fn item(&self, id: &Value) -> Option<Item<'_>> {
        Some(Item {
            library: self,
            json: self.json["index"].get(id.to_string())?,
        })
    }

    /// The kind of an item and the path where it is defined, on which all crates agree.
    pub fn origin(&self, id: &Value) -> Option<String> {
        let summary = self.json["paths"].get(id.to_string())?;
        let path: Vec<_> = items(&summary["path"]).map(text).collect();
        Some(format!("{} {}", text(&summary["kind"]), path.join("::")))
    }
}

impl<'a> Item<'a> {
    pub fn name(self) -> &'a str {
        text(&self.json["name"])
    }

    pub fn kind(self) -> &'a str {
        let mut keys = self.json["inner"].as_object().into_iter().flatten();
        keys.next().map_or("", |(kind, _)| kind)
    }

    pub fn inner(self) -> &'a Value {
        &self.json["inner"][self.kind()]
    }

    /// The items whose ids it lists under `key`.
    pub fn listed(self, key: &str) -> impl Iterator<Item = Item<'a>> {
        items(&self.inner()[key]).filter_map(move |id| self.library.item(id))
    }

    pub fn is_shown(self) -> bool {
        let hidden = |attribute: &Value| text(&attribute["other"]).contains("doc(hidden)");
        !items(&self.json["attrs"]).any(hidden)
    }

    pub fn is_exhaustive(self) -> bool {
        !items(&self.json["attrs"]).any(|attribute| attribute == "non_exhaustive")
    }
}
