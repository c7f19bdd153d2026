//! The methods that finish a part by themselves, one file each.

pub(super) mod closed_form;
pub(super) mod cover;
pub(super) mod diagram;
pub(super) mod direct;
pub(super) mod elimination;
pub(super) mod enumeration;
pub(super) mod isolated;
pub(super) mod symmetric;
pub(super) mod table;
