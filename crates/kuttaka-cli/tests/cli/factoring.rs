//! `factor`, also under its GNU name.
