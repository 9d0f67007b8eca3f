//! Works out the values of constants: integers, and strings of bytes.

use std::sync::Arc;

use super::dependencies::Reach;
use super::names::Target;
use super::project::Project;
use super::tree::{Constant, ConstantKind, Item, ModuleId};
use crate::limits::SOURCE_DEPTH;

impl Project {
    /// The value of an integer constant. `parameter` gives the `const` parameters in scope.
    pub(crate) fn integer(
        &self,
        constant: &Constant,
        module: ModuleId,
        parameter: &dyn Fn(&str) -> Option<u128>,
    ) -> Option<u128> {
        self.integer_at(constant, module, parameter, 0)
    }

    fn integer_at(
        &self,
        constant: &Constant,
        module: ModuleId,
        parameter: &dyn Fn(&str) -> Option<u128>,
        depth: usize,
    ) -> Option<u128> {
        if depth == SOURCE_DEPTH || !self.take_step() {
            return None;
        }
        let operand = |operand| self.integer_at(operand, module, parameter, depth + 1);
        match &*constant.kind {
            ConstantKind::Integer(value) => Some(*value),
            ConstantKind::Binary(operation, left, right) => {
                operation(operand(left)?, operand(right)?)
            }
            ConstantKind::Path(path) => parameter(&path.join("::")).or_else(|| {
                let (home, named) = self.constant(module, path)?;
                self.integer_at(&named, home, &|_| None, depth + 1)
            }),
            ConstantKind::Bytes(_) | ConstantKind::Other => None,
        }
    }

    /// The value of a constant that is a string or a byte string, or that names one.
    pub(crate) fn bytes(&self, constant: &Constant, mut module: ModuleId) -> Option<Vec<u8>> {
        let mut constant = constant.clone();
        for _ in 0..SOURCE_DEPTH {
            (module, constant) = match &*constant.kind {
                ConstantKind::Bytes(bytes) => return Some(bytes.clone()),
                ConstantKind::Path(path) => self.constant(module, path)?,
                _ => break,
            };
        }
        None
    }

    /// The constant that `path` means in `module`, be it an item or in an `impl`, and its module.
    pub(crate) fn constant(
        &self,
        module: ModuleId,
        path: &[String],
    ) -> Option<(ModuleId, Constant)> {
        if let Ok(Target::Item(home, Item::Constant(constant))) = self.resolve(module, path) {
            return Some((home, constant));
        }
        let (name, type_path) = path.split_last()?;
        let (home, owner) = self.data_type_within(Reach::All, module, type_path)?;
        let candidates = self.impls(home).take_while(|_| self.take_step()).filter_map(|block| {
            let constant = block.item.constants.get(name)?;
            let own = self.data_type(block.module, &block.item.self_path)?;
            Arc::ptr_eq(&own, &owner).then_some((block, constant))
        });
        let (block, constant) = candidates.min_by_key(|(block, _)| !block.is_enabled)?;
        Some((block.module, constant.clone()))
    }
}
