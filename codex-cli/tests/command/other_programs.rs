//! What other programs make of our output. `.ci/run` installs them and runs these tests.

use codex_fixtures::CHAPTER;
use codex_fixtures::programs::output_of;

use crate::folder::Folder;

#[test]
#[ignore = "needs doxygen"]
fn doxygen_takes_the_header_for_the_files_own() {
    for comments in ["-c /**␣ -C ␣*/", "-c ///␣"] {
        let folder = Folder::with(CHAPTER);
        folder.extract(&format!("-dS -e .cpp {comments}"));
        folder.write(
            "Doxyfile",
            "INPUT=out\nQUIET=YES\nGENERATE_XML=YES\nGENERATE_HTML=NO\nGENERATE_LATEX=NO\n",
        );
        output_of(&mut folder.command("doxygen"));
        // Only a file that has a @file comment gets its functions documented.
        let xml = folder.text("xml/list0301_8cpp.xml");
        let member =
            xml.split_once("<name>main</name>").unwrap().1.split_once("</memberdef>").unwrap().0;
        assert!(
            member.contains("Listing 3-1. Sorting a vector of numbers")
                && !xml.contains("<para>@file"),
            "{xml}"
        );
    }
}

#[test]
#[ignore = "needs groff, bash, zsh and fish"]
fn manual_pages_and_completions_are_well_formed() {
    let folder = Folder::new();
    let checks = [
        ("man", "groff -man -ww -z"),
        ("man5", "groff -man -ww -z"),
        ("bash", "bash -n"),
        ("zsh", "zsh -n"),
        ("fish", "fish -n"),
    ];
    for (what, check) in checks {
        folder.write(what, folder.run(&format!("--generate {what}")).ok().stdout);
        assert_eq!(
            output_of(folder.command("sh").args(["-c", &format!("{check} ./{what} 2>&1")])),
            ""
        );
    }
}
