//! The outputs for a patch. Its maker has compared the files, so there is nothing for the judge to
//! decide, and the items go straight to the formats that draw other files.

mod drawn;
mod margin;
mod stat;

pub(in crate::cli) use drawn::Drawer;
pub(in crate::cli) use stat::Tables;
