//! Room for long lists.

/// A huge page of the usual size. A smaller list cannot fill one.
#[cfg(target_os = "linux")]
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// An empty list with room for `count` items, most of which will be filled.
///
/// Linux is asked for huge pages, since a fault for each small one takes longer than filling it.
pub(super) fn list_with_room<T>(count: usize) -> Vec<T> {
    let list = Vec::with_capacity(count);
    #[cfg(target_os = "linux")]
    if let bytes @ HUGE_PAGE_BYTES.. = count * size_of::<T>() {
        let start: *const T = list.as_ptr();
        // SAFETY: the range is the pages that the list lies in, and this advice changes none of their content.
        // Where the system does not take it, the list has small pages.
        unsafe {
            let before = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let first_page = start.wrapping_byte_sub(before).cast_mut().cast();
            libc::madvise(first_page, before + bytes, libc::MADV_HUGEPAGE);
        }
    }
    list
}
