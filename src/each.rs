//! The `for` loop that `const fn` lacks.

/// `each!(i, 0..n, { .. })` is `for i in 0..n { .. }`, `continue` and `break` included.
macro_rules! each {
    ($index:ident, $range:expr, $body:block) => {{
        let mut range = $range;
        while range.start < range.end {
            let $index = range.start;
            range.start += 1;
            $body
        }
    }};
}
