use kuttaka_kernels::Buffer;

#[test]
fn live_buffers_of_every_size_class_keep_their_own_limbs() {
    let lengths = (0..40).chain([2047, 2048, 2049, 5000]);
    let filled = |len: usize| Buffer::from(&vec![len as u64; len][..]);
    for _ in 0..3 {
        let live: Vec<Buffer> = lengths
            .clone()
            .flat_map(|len| [len; 12])
            .map(filled)
            .collect();
        for buffer in &live {
            assert!(buffer.iter().all(|&limb| limb == buffer.len() as u64));
        }
    }
}

#[test]
fn a_recycled_buffer_is_zeroed_when_asked() {
    drop(Buffer::from(&[u64::MAX; 8][..]));
    assert_eq!(*Buffer::padded(&[7], 8), [7, 0, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn pushing_grows_past_the_pooled_sizes() {
    let mut buffer = Buffer::zeroed(0);
    (0..5000).for_each(|limb| buffer.push(limb));
    assert!(buffer.iter().copied().eq(0..5000));
}

#[test]
fn a_buffer_outlives_the_thread_that_made_it() {
    let buffer = std::thread::spawn(|| Buffer::padded(&[1, 2], 3))
        .join()
        .unwrap();
    assert_eq!(*buffer, [1, 2, 0]);
}
