//! String edit distance and alignment.
