//! Two revisions of a small workspace, in which everything moves into an internal crate.

use super::*;

/// A line has an earlier item after `-`, a later one after `+`, or a break to report after `!`.
const CHANGES: &str = include_str!("changes.txt");

fn api(sh: &Shell, front: &str, behind: &str) -> Result<Api> {
    let folder = sh.create_temp_dir()?;
    let _inside = sh.push_dir(folder.path());
    let package =
        |name: &str| format!("[package]\nname = '{name}'\nversion = '1.0.0'\nedition = '2024'");
    let needs = "[workspace]\n[dependencies]\nhensel-kernel.path = 'behind'";
    sh.write_file("Cargo.toml", format!("{}\n{needs}", package("front")))?;
    sh.write_file("src/lib.rs", front)?;
    sh.write_file("behind/Cargo.toml", package("hensel-kernel"))?;
    sh.write_file("behind/src/lib.rs", behind)?;
    Api::of_workspace(sh, &folder.path().join("target"))
}

#[test]
fn exactly_the_breaks_are_found_behind_a_re_export() -> Result<()> {
    let marked = |mark| {
        CHANGES
            .lines()
            .filter_map(move |line| line.strip_prefix(mark))
    };
    let sh = Shell::new()?;
    sh.set_var("RUSTFLAGS", "--cap-lints allow");
    let earlier = api(
        &sh,
        &String::from_iter(marked("- ")),
        "pub fn anything() {}",
    )?;
    let moved = String::from_iter(marked("+ "));
    let behind = format!("#![doc(hidden)] mod deep {{ {moved} }} pub use deep::*;");
    let later = api(&sh, "pub use hensel_kernel::*;", &behind)?;

    let (_, broken) = compare(&earlier, &later);
    let found = broken.iter().filter_map(|line| line.split(" from ").next());
    let mut expected = Vec::from_iter(marked("! "));
    expected.sort_unstable();
    assert_eq!(Vec::from_iter(found), expected);
    assert_eq!(compare(&later, &later).1, [""; 0]);
    Ok(())
}

#[test]
fn a_python_name_or_signature_may_only_grow() -> anyhow::Result<()> {
    let earlier = "
__all__ = ['grows', 'renamed', 'demands', 'redefaults', 'hidden', 'Code', 'Entry']
def grows(a, *, b=None): ...
def renamed(a): ...
def demands(a): ...
def redefaults(a=1): ...
def hidden(): ...
class Code:
    def moved(self): ...
    def lost(self): ...
    def _private(self): ...
    @property
    def size(self): ...
@dataclass
class Entry:
    message: int
    errors: int
";
    let today = "
__all__ = ['grows', 'renamed', 'demands', 'redefaults', 'Code', 'Entry', 'new']
def grows(a, c=1, *, d=2, b=None): ...
def renamed(b): ...
def demands(a, *, b): ...
def redefaults(a=2): ...
def hidden(): ...
class Base:
    def moved(self): ...
class Code(Base):
    def size(self): ...
@dataclass
class Entry:
    errors: int
    message: int
";
    let sh = xshell::Shell::new()?;
    let folder = sh.create_temp_dir()?;
    sh.change_dir(folder.path());
    sh.write_file("earlier/__init__.py", earlier)?;
    sh.write_file("today/__init__.py", today)?;
    let broken = super::compare_python(&sh, "earlier".as_ref(), "today".as_ref())?;
    let names = broken
        .iter()
        .filter_map(|line| line.split("Python's ").nth(1));
    let expected = [
        "renamed has changed",
        "demands has changed",
        "redefaults has changed",
        "hidden is gone",
        "Code.lost is gone",
        "Code.size has changed",
        "Entry has changed",
    ];
    assert_eq!(Vec::from_iter(names), expected);
    Ok(())
}
