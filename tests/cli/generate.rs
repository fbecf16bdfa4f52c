//! `generate`, `morphisms` and `represent`.
