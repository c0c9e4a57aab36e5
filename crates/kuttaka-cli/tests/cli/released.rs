//! The certificates that a release wrote still verify.

use std::fs;
use std::path::Path;

use crate::support::{feed, kuttaka};

#[test]
fn a_stored_certificate_verifies_and_is_read_to_its_last_number() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../released");
    for name in ["certificate.txt", "certificate-hex.txt"] {
        let path = released.join(name);
        let verdict = feed(kuttaka("verify").arg(&path), "").answers();
        assert_eq!(verdict, format!("1{:050}: prime\n", 151));

        // With y = 0 in the last of the six steps, the point has order 2 and proves nothing.
        let text = fs::read_to_string(path).unwrap();
        let (before_y, _) = text.rsplit_once(' ').unwrap();
        feed(&mut kuttaka("verify -"), format!("{before_y} 0]]]")).expect(1, "none\n", "step 6");
    }
}
