//! Time and memory on the worst inputs, at one size and at ten times that.

use crate::lua;
use harness::{megabytes, time};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The smaller size, in characters or lines.
const SIZE: usize = 100_000;

pub fn run(files: &[String]) {
    let characters: Vec<char> = files.iter().flat_map(|text| text.chars()).collect();
    let garbage = |size| {
        let mut rng = fastrand::Rng::with_seed(1);
        // An unclosed long string or comment would swallow the rest.
        (0..size).filter_map(|_| rng.choice(&characters)).collect::<String>().replace('[', "[ ")
    };
    let inputs: [(&str, &dyn Fn(usize) -> String); 4] = [
        ("garbage", &garbage),
        ("unclosed brackets", &|size| format!("x = {}", "(".repeat(size))),
        ("an error on every line", &|size| "local x = f(1, 2 + ) .. y\n".repeat(size / 10)),
        ("both", &|size| "x = { function() y = = 1\n".repeat(size / 10)),
    ];
    println!("\ninput                      bytes   errors  seconds      MB   at ten times the size: time  memory");
    for (name, input) in inputs {
        let [(bytes, errors, seconds, memory), large] = [SIZE, SIZE * 10].map(|size| {
            let text = input(size);
            let measure = || peak_bytes(|| time(|| lua::tree_chunk(&text).errors().len()));
            let ((time, errors), memory) = measure();
            (text.len(), errors, time.min(measure().0.0).as_secs_f64(), megabytes(memory))
        });
        let (time, space) = (large.2 / seconds, large.3 / memory);
        println!("{name:22}  {bytes:8}  {errors:7}  {seconds:7.3}  {memory:6.1}  {time:27.1}×  {space:5.1}×");
    }
}

/// What `work` gives, and the most bytes that it held at once.
pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    (work(), PEAK.load(Relaxed) - before)
}

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static COUNTING: Counting = Counting;

/// The program has one thread, so plain loads and stores count exactly, and cost the contestants next to nothing.
struct Counting;

fn count(freed: usize, taken: usize) {
    let held = HELD.load(Relaxed) - freed + taken;
    HELD.store(held, Relaxed);
    PEAK.store(PEAK.load(Relaxed).max(held), Relaxed);
}

// SAFETY: each call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
