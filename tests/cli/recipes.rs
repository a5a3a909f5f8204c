//! The commands of `docs/recipes.md`.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::program::Folder;

#[test]
fn every_recipe_works() {
    let page = include_str!("../../docs/recipes.md");
    let scripts =
        Vec::from_iter(page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()));
    assert!(scripts.len() >= 4);
    let programs = Path::new(env!("CARGO_BIN_EXE_ringfec")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for script in scripts {
        let folder = Folder::new();
        std::os::unix::fs::symlink(
            concat!(env!("CARGO_MANIFEST_DIR"), "/docs"),
            folder.path("docs"),
        )
        .unwrap();
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-ec", script])
            .env("PATH", &path)
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}
