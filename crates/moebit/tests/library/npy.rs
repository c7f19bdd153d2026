//! NumPy's array files.

use crate::reference::*;
use crate::text::*;
use fastrand::Rng;
use moebit::format::{self, Format, Input, ReadOptions};
use moebit::{Context, Variables};

fn read_npy(bytes: &[u8]) -> moebit::Result<Input> {
    format::read_stream(bytes, &ReadOptions::default(), &Context::new())
}

fn file(version: u8, dtype: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    let length = (header.len() as u32).to_le_bytes();
    let length = &length[..if version == 1 { 2 } else { 4 }];
    [b"\x93NUMPY", &[version, 0][..], length, header.as_bytes(), data].concat()
}

/// The little-endian bytes of 0, 1 or -1.
fn encoded(dtype: &str, value: i8) -> Vec<u8> {
    match dtype {
        "f2" => [0xbc00u16, 0, 0x3c00][(value + 1) as usize].to_le_bytes().into(),
        "f4" => f32::from(value).to_le_bytes().into(),
        "f8" => f64::from(value).to_le_bytes().into(),
        _ => i64::from(value).to_le_bytes()[..dtype[1..].parse().unwrap()].into(),
    }
}

#[test]
fn tables_of_any_dtype_and_order_read_back() {
    let mut rng = Rng::with_seed(133);
    for round in 0..600 {
        let dtype = ["b1", "u1", "i1", "u2", "i2", "i4", "u8", "i8", "f2", "f4", "f8"][round % 11];
        let (count, rows) = (rng.usize(1..=7), rng.usize(1..=3));
        let given: Vec<_> = (0..rows).map(|_| random_table(&mut rng, count)).collect();
        let expected: Vec<_> = given.iter().map(|table| bit_string(table.words(), count)).collect();
        let expected = expected.join(" ");
        let has_signs = dtype.starts_with(['i', 'f']) && expected.contains('1') && rng.bool();
        let (is_big, is_fortran, mut data) = (rng.bool(), rng.bool(), Vec::new());
        for place in 0..rows << count {
            let (row, x) = if is_fortran {
                (place % rows, place / rows)
            } else {
                (place >> count, place % (1 << count))
            };
            let value = i8::from(bit(given[row].words(), x));
            let mut bytes = encoded(dtype, if has_signs { 1 - 2 * value } else { value });
            if is_big {
                bytes.reverse();
            }
            data.extend(bytes);
        }
        let dtype = format!("{}{dtype}", if is_big { '>' } else { '<' });
        let order = if is_fortran { "True" } else { "False" };
        let bytes = file(rng.u8(1..=3), &dtype, order, &format!("({rows}, {})", 1 << count), &data);
        let input = read_npy(&bytes).unwrap();
        let again = written(Format::Npy, &Variables::indexed(count), input.functions.clone());
        assert_eq!(tables(input), expected, "{dtype} {order}");
        assert_eq!(tables(read_npy(&again).unwrap()), expected);
        assert!(read_npy(&bytes[..rng.usize(6..bytes.len())]).is_err());
    }
}

#[test]
fn larger_entries_are_an_sbox_and_faults_are_named() {
    let sbox = read_npy(&file(1, "|u1", "False", "(4,)", &[0, 1, 3, 2])).unwrap();
    assert_eq!(tables(sbox), "0110 0011");
    for (dtype, shape, data, words) in [
        ("|O", "(2,)", &[0u8, 1][..], "objects"),
        ("|u1", "(1099511627776,)", &[0, 1], "cut off"),
        ("|u1", "(4294967296, 4294967296)", &[0, 1], "cut off"),
        ("|i1", "(2,)", &[0, 255], "only 1 and -1"),
        ("<f2", "(1,)", &[0, 0x38], "0.5"),
        ("|u1", "(2, 3)", &[0; 6], "transpose"),
    ] {
        let error = read_npy(&file(1, dtype, "False", shape, data)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
