//! Writing tables as rows.

use crate::error::Result;
use crate::form::Bits;
use crate::format::entry::Output;

/// Names hold only letters, digits, `_` and bracketed indices, so none can start a formula in a
/// spreadsheet, and only a comma needs quotes.
pub(super) fn write(mut output: Output) -> Result<()> {
    Bits::reserve(output.variables.len(), output.functions.len(), output.context)?;
    let tables = output.take_vectors().collect::<Result<Vec<_>>>()?;
    let Output { out, variables, context, .. } = output;
    let inputs = variables
        .names()
        .iter()
        .map(|name| if name.contains(',') { format!("\"{name}\"") } else { name.clone() });
    let stem = (0..)
        .map(|length| format!("out{}", "_".repeat(length)))
        .find(|stem| !variables.names().iter().any(|name| name.starts_with(stem)))
        .unwrap_or_default();
    let outputs = (0..tables.len())
        .map(|index| if tables.len() > 1 { format!("{stem}{index}") } else { stem.clone() });
    writeln!(out, "{}", inputs.chain(outputs).collect::<Vec<_>>().join(","))?;
    let mut line = b"0,".repeat(variables.len() + tables.len());
    line.pop();
    line.push(b'\n');
    let progress = context.begin(1 << variables.len());
    for point in 0..1u64 << variables.len() {
        let values = (0..variables.len())
            .map(|bit| point >> bit & 1 == 1)
            .chain(tables.iter().map(|table| table.get(point)));
        line.iter_mut()
            .step_by(2)
            .zip(values)
            .for_each(|(cell, value)| *cell = b'0' + u8::from(value));
        out.write_all(&line)?;
        progress.advance(1)?;
    }
    Ok(())
}
