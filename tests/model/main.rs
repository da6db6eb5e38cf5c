//! Runs the command with random combinations of options, and compares it with a naive model.

mod naive;
mod trial;

use std::io::Write;
use std::process::Command;

use trial::Trial;

#[test]
fn random_options_do_what_the_model_does() {
    let scale: u64 = std::env::var("PMGREP_TEST_SCALE").map_or(1, |it| it.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let mut with_output = 0;
    for seed in 0..1500 * scale {
        let mut random = fastrand::Rng::with_seed(seed);
        let trial = Trial::random(&mut random);
        for (name, text) in &trial.files {
            let mut file = std::fs::File::create(folder.path().join(name)).unwrap();
            match random.u8(..5) {
                0 => flate2::write::GzEncoder::new(file, Default::default())
                    .write_all(text.as_bytes()),
                _ => file.write_all(text.as_bytes()),
            }
            .unwrap();
        }
        let arguments = trial.arguments();
        let mut command = Command::new(env!("CARGO_BIN_EXE_pmgrep"));
        command.args(&arguments).arg(format!("-j{}", random.u8(1..4))).current_dir(&folder);
        let output = command.env("TZ", "UTC0").env_remove("PMGREP_CONFIG_PATH").output().unwrap();
        let (expected, has_selection) = naive::search(&trial);
        assert_eq!(
            (String::from_utf8_lossy(&output.stdout).as_ref(), output.status.code()),
            (expected.as_str(), Some(i32::from(!has_selection))),
            "seed {seed}: {arguments:?} on {:?}\n{}",
            trial.files,
            String::from_utf8_lossy(&output.stderr)
        );
        with_output += u64::from(has_selection);
    }
    assert!(with_output > 500 * scale, "only {with_output} trials selected anything");
}
