//! Keeps the memory that one frame frees for the next.

/// Left to itself, glibc hands the buffers of a large scene back to the system after each step of a drag, and the next
/// step then spends a tenth of its time on getting them again.
///
/// It holds for the whole process, so `render`, which other programs call, goes without.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        /// In bytes: the largest block that comes from the heap, which is also the most that glibc allows, and how much
        /// free memory the heap keeps.
        const LARGEST_BLOCK: libc::c_int = 32 << 20;
        const KEPT: libc::c_int = 64 << 20;
        // SAFETY: `mallopt` takes two numbers, and changes only when later calls ask the system for memory.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_BLOCK);
            libc::mallopt(libc::M_TRIM_THRESHOLD, KEPT);
        }
    }
}
