//! What a program may rely on in an API: each fact is a subject and how it is spelled.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde_json::Value;

use super::rustdoc::{Api, Item, Library};
use crate::workspace::{items, text};

/// Traits that rustdoc lists but no stable program can name.
const UNSTABLE_TRAITS: [&str; 4] = [
    "Freeze",
    "StructuralPartialEq",
    "TrivialClone",
    "UnsafeUnpin",
];

/// Keys of rustdoc's JSON that a caller does not see, or that are facts of their own.
const UNSPELLED: [&str; 7] = [
    "abi",
    "const",
    "has_body",
    "impls",
    "implementations",
    "is_const",
    "value",
];

/// Stands in the spelling of a type of the workspace to which no earlier path leads.
const UNNAMED: &str = "<unnamed>";

/// One name for each item, the same in both revisions wherever it is defined: the first of the
/// earlier revision's paths that leads to it.
pub struct Names<'a> {
    api: &'a Api,
    by_origin: HashMap<String, String>,
}

impl<'a> Names<'a> {
    pub fn new(api: &'a Api, earlier: &Api) -> Self {
        let promised = earlier.public_paths();
        let mut by_origin = HashMap::new();
        for (key, target) in api.public_paths() {
            if promised.contains_key(&key) {
                by_origin.entry(target.origin).or_insert(key.0);
            }
        }
        Self { api, by_origin }
    }

    fn of(&self, origin: &str) -> String {
        match self.by_origin.get(origin) {
            Some(path) => path.clone(),
            None if self.api.defines(origin) => UNNAMED.into(),
            None => origin.rsplit(' ').next().unwrap_or(origin).into(),
        }
    }

    /// A signature or type as text, without ids and the names of parameters.
    fn spell(&self, library: &Library, value: &Value) -> String {
        let list = |parts: Vec<String>| parts.join(", ");
        match value {
            Value::Object(path) if path.contains_key("id") && path.contains_key("path") => {
                let origin = library.origin(&value["id"]).unwrap_or_default();
                let arguments = &value["args"]["angle_bracketed"];
                let arguments = match arguments {
                    Value::Null => self.spell(library, &value["args"]),
                    _ => self.spell(library, arguments),
                };
                format!("{}<{arguments}>", self.of(&origin)).replace("<>", "")
            }
            Value::Object(fields) => {
                let field = |(key, value): (&String, &Value)| {
                    let spelled = match key.as_str() {
                        "resolved_path" | "type" | "args" | "sig" => {
                            return Some(self.spell(library, value)).filter(|s| !s.is_empty());
                        }
                        // An `impl Trait` parameter is named by its source text.
                        "name" if text(value).starts_with("impl ") => return None,
                        "inputs" => list(items(value).map(|i| self.input(library, i)).collect()),
                        key if UNSPELLED.contains(&key) => return None,
                        _ => self.spell(library, value),
                    };
                    (!spelled.is_empty()).then(|| format!("{key}({spelled})"))
                };
                let mut spelled: Vec<_> = fields.iter().filter_map(field).collect();
                spelled.sort();
                spelled.join(" ")
            }
            Value::Array(all) => list(all.iter().map(|one| self.spell(library, one)).collect()),
            Value::String(word) => word.clone(),
            Value::Null | Value::Bool(false) => String::new(),
            other => other.to_string(),
        }
    }

    /// A function's parameter is its name and its type; a closure's is its type alone.
    fn input(&self, library: &Library, input: &Value) -> String {
        let receiver = if input[0] == "self" { "self: " } else { "" };
        let spelled = self.spell(library, input.get(1).unwrap_or(input));
        format!("{receiver}{spelled}")
    }
}

pub struct Facts<'a> {
    names: Names<'a>,
    spellings: BTreeMap<String, BTreeSet<String>>,
}

impl<'a> Facts<'a> {
    pub fn of(api: &'a Api, names: Names<'a>) -> Self {
        let mut facts = Self {
            names,
            spellings: BTreeMap::new(),
        };
        for ((path, kind), target) in api.public_paths() {
            facts.add(format!("{kind} {path}"), facts.names.of(&target.origin));
            if let Some(item) = target.item {
                facts.describe(&path, item);
            }
        }
        for library in &api.libraries {
            for block in library.items().filter(|item| item.kind() == "impl") {
                facts.implementation(block);
            }
            let member = &library.member;
            for feature in member.features().filter(|_| member.is_public()) {
                facts.add(format!("feature {feature} of {}", member.name()), "");
            }
        }
        facts
    }

    pub fn len(&self) -> usize {
        self.spellings.values().map(BTreeSet::len).sum()
    }

    /// A line for each fact that `later` lacks.
    pub fn missing_from(&self, later: &Self) -> Vec<String> {
        let mut lines = Vec::new();
        for (subject, promised) in &self.spellings {
            match later.spellings.get(subject) {
                None => lines.push(format!("{subject} is gone")),
                Some(kept) if !promised.is_subset(kept) => {
                    lines.push(format!(
                        "{subject} has changed from {promised:?} to {kept:?}"
                    ));
                }
                Some(_) => {}
            }
        }
        lines
    }

    fn add(&mut self, subject: String, spelling: impl Into<String>) {
        let spellings = self.spellings.entry(subject).or_default();
        spellings.insert(spelling.into());
    }

    fn spell(&mut self, subject: String, item: Item, value: &Value) {
        self.add(subject, self.names.spell(item.library, value));
    }

    fn describe(&mut self, path: &str, item: Item) {
        let inner = item.inner();
        match item.kind() {
            "struct" | "union" | "enum" | "trait" => {
                self.spell(format!("the generics of {path}"), item, &inner["generics"]);
            }
            "variant" => {}
            _ => self.spell(format!("the signature of {path}"), item, inner),
        }
        match item.kind() {
            "struct" | "variant" => self.fields(path, item, &inner["kind"]),
            "union" => self.fields(path, item, inner),
            "enum" => self.variants(path, item),
            "trait" => self.requirements(path, item),
            "function" if inner["header"]["is_const"] == true => {
                self.add(format!("the constness of {path}"), "");
            }
            _ => {}
        }
    }

    fn fields(&mut self, path: &str, owner: Item, shape: &Value) {
        let named = shape.get("plain").or(shape.get("struct")).unwrap_or(shape);
        let ids: Vec<_> = items(&named["fields"])
            .chain(items(&shape["tuple"]))
            .collect();
        let fields = ids.iter().filter_map(|id| owner.library.item(id));
        let mut names = Vec::new();
        for field in fields.filter(|field| field.is_shown()) {
            self.describe(&format!("{path}::{}", field.name()), field);
            names.push(field.name());
        }
        if owner.is_exhaustive() && names.len() == ids.len() && named["has_stripped_fields"] != true
        {
            names.sort_unstable();
            self.add(
                format!("the full list of fields of {path}"),
                names.join(" "),
            );
        }
    }

    fn variants(&mut self, path: &str, owner: Item) {
        let variants: Vec<_> = owner.listed("variants").collect();
        let can_be_cast = variants.iter().all(|one| one.inner()["kind"] == "plain");
        let mut number: i128 = -1;
        for &variant in &variants {
            let given = text(&variant.inner()["discriminant"]["value"]);
            number = given.parse().unwrap_or(number + 1);
            let path = format!("{path}::{}", variant.name());
            if variant.is_shown() {
                self.add(format!("variant {path}"), "");
                self.describe(&path, variant);
                if can_be_cast {
                    self.add(format!("the number of {path}"), number.to_string());
                }
            }
        }
        if owner.is_exhaustive() {
            let subject = format!("the number of variants of {path}");
            self.add(subject, variants.len().to_string());
        }
    }

    fn requirements(&mut self, path: &str, owner: Item) {
        let inner = owner.inner();
        self.spell(
            format!("the supertraits of {path}"),
            owner,
            &inner["bounds"],
        );
        if inner["is_dyn_compatible"] == true {
            self.add(format!("dyn {path}"), "");
        }
        for member in owner.listed("items") {
            self.describe(&format!("{path}::{}", member.name()), member);
        }
        let provided = |member: &Item| {
            let inner = member.inner();
            let default = match member.kind() {
                "assoc_type" => &inner["type"],
                _ => &inner["value"],
            };
            inner["has_body"] == true || !default.is_null()
        };
        let required = owner.listed("items").filter(|member| !provided(member));
        let required: BTreeSet<_> = required.map(Item::name).collect();
        let subject = format!("what an implementation of {path} needs");
        self.add(subject, format!("{required:?}"));
    }

    fn implementation(&mut self, block: Item) {
        let inner = block.inner();
        let [owner, implemented, generics] =
            ["for", "trait", "generics"].map(|key| self.names.spell(block.library, &inner[key]));
        if !block.is_shown()
            || !inner["blanket_impl"].is_null()
            || inner["is_negative"] == true
            || [&owner, &implemented].iter().any(|s| s.contains(UNNAMED))
            || UNSTABLE_TRAITS.contains(&text(&inner["trait"]["path"]))
        {
            return;
        }
        let members = block.listed("items").filter(|member| member.is_shown());
        if implemented.is_empty() {
            for member in members {
                let path = format!("{owner}::{}", member.name());
                self.describe(&path, member);
                if !generics.is_empty() {
                    self.add(format!("the bounds on {path}"), &generics);
                }
            }
            return;
        }
        self.add(format!("impl {implemented} for {owner}"), generics);
        for member in members.filter(|member| member.kind() == "assoc_type") {
            let path = format!("<{owner} as {implemented}>::{}", member.name());
            self.describe(&path, member);
        }
    }
}
