//! Imports in a file that is reached through a symbolic link.

use std::os::unix::fs::symlink;

use crate::support::Sandbox;

fn linked() -> Sandbox {
    let sandbox = Sandbox::new()
        .with("real/shared.cp", "from './near.cp' import place; public let found = place; print.(found);")
        .with("links/near.cp", "public let place = 'link';")
        .with("link_first.cp", "from './links/shared.cp' import found; from './by_real.cp' import other;")
        .with("real_first.cp", "from './by_real.cp' import other; from './links/shared.cp' import found;")
        .with("by_real.cp", "from './real/shared.cp' import found; public let other = found;");
    symlink("../real/shared.cp", sandbox.path("links/shared.cp")).unwrap();
    symlink("links/shared.cp", sandbox.path("twice")).unwrap();
    sandbox
}

#[test]
fn a_linked_file_imports_from_beside_the_real_one() {
    let sandbox = linked().with("real/near.cp", "public let place = 'real';");
    for entry in ["links/shared.cp", "twice", "link_first.cp", "real_first.cp"] {
        assert_eq!(sandbox.run(&["run", entry]).success(), "real\n", "{entry}");
    }
}

#[test]
fn a_linked_file_falls_back_on_the_folder_of_the_link_whatever_was_met_first() {
    let sandbox = linked();
    assert_eq!(sandbox.run(&["run", "links/shared.cp"]).success(), "link\n");
    let [first, second] = ["link_first.cp", "real_first.cp"].map(|entry| sandbox.run(&["run", entry]).stderr);
    assert!(first.contains("cannot read `real/near.cp`") && first == second, "{first}{second}");
}
