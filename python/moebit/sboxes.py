"""Well-known S-boxes, under SageMath's names. `sboxes` maps each name to its S-box.

>>> from moebit import sboxes
>>> hex(sboxes.AES(0x53)), sboxes.AES.nonlinearity(), sboxes.sboxes["GIFT"].differential_uniformity()
('0xed', 112, 6)
"""

from ._sbox import SBox


def _digits(entries: str) -> SBox:
    return SBox(int(digit, 16) for digit in entries)


def _rotated(x: int, left: int, size: int) -> int:
    return (x << left | x >> size - left) & (1 << size) - 1


def _aes() -> SBox:
    """The inverse modulo x^8 + x^4 + x^3 + x + 1, where x + 1 is primitive; then an affine map."""
    powers = [1]
    while len(powers) < 255:
        last = powers[-1]
        powers.append(last ^ last << 1 ^ 0x11B * (last >> 7))
    entries = [0x63] * 256
    for exponent, x in enumerate(powers):
        for left in range(5):
            entries[x] ^= _rotated(powers[-exponent], left, 8)
    return SBox(entries)


def _chi(x: int) -> int:
    """Bit i gains (bit i+1 + 1)·(bit i+2), around a row of five."""
    return x ^ ~_rotated(x, 4, 5) & _rotated(x, 3, 5)


def _ascon(x: int) -> int:
    """χ between two affine maps. Bit 0 of the specification is the most significant."""
    a, b, c, d, e = (x >> bit & 1 for bit in (4, 3, 2, 1, 0))
    row = _chi(a ^ e | b << 1 | (c ^ b) << 2 | d << 3 | (e ^ d) << 4)
    a, b, c, d, e = (row >> bit & 1 for bit in range(5))
    return (a ^ e) << 4 | (b ^ a) << 3 | (c ^ 1) << 2 | (d ^ c) << 1 | e


def _skinny(x: int, between: list[int], last: list[int]) -> int:
    """Four times, the low bit of each nibble gains the NOR of its two high bits, and bits move."""
    for sources in (between, between, between, last):
        x ^= ~(x >> 3 | x >> 2) & 0x11
        x = sum((x >> source & 1) << bit for bit, source in enumerate(sources))
    return x


def _des(*rows: SBox) -> SBox:
    """The two outer bits of the six choose the row."""
    return SBox(rows[x >> 4 & 2 | x & 1][x >> 1 & 15] for x in range(64))


# Daemen and Rijmen, 1998; FIPS 197.
AES = _aes()
# Bertoni, Daemen, Peeters and Van Assche, 2008; FIPS 202.
Keccak = SBox(map(_chi, range(32)))
# Dobraunig, Eichlseder, Mendel and Schläffer, 2014.
Ascon = SBox(map(_ascon, range(32)))
# Beierle, Jean, Kölbl, Leander, Moradi, Peyrin, Sasaki, Sasdrich and Sim, 2016.
SKINNY_4 = SBox(_skinny(x, [3, 0, 1, 2], [0, 1, 2, 3]) for x in range(16))
SKINNY_8 = SBox(_skinny(x, [5, 3, 0, 4, 6, 7, 1, 2], [0, 2, 1, 3, 4, 5, 6, 7]) for x in range(256))
# Shibutani, Isobe, Hiwatari, Mitsuda, Akishita and Shirai, 2011. SKINNY's has one NOT gate less.
Piccolo = SBox(y ^ 2 for y in SKINNY_4)
# Bogdanov, Knudsen, Leander, Paar, Poschmann, Robshaw, Seurin and Vikkelsoe, 2007.
PRESENT = _digits("c56b90ad3ef84712")
# Banik, Pandey, Peyrin, Sasaki, Sim and Todo, 2017.
GIFT = _digits("1a4c6f392db7508e")
# Borghoff, Canteaut, Güneysu, Kavun, Knežević, Knudsen, Leander, Nikov, Paar, Rechberger,
# Rombouts, Thomsen and Yalçın, 2012.
PRINCE = _digits("bf32ac916780e5d4")
# Banik, Bogdanov, Isobe, Shibutani, Hiwatari, Akishita and Regazzoni, 2015. Later ciphers took Sb0.
Midori_Sb0 = MANTIS = CRAFT = WARP = _digits("cad3ebf789150246")
Midori_Sb1 = _digits("1053e2f7da9bc846")
# Zhang, Bao, Lin, Rijmen, Yang and Verbauwhede, 2015.
Rectangle = _digits("65ca1e79b03d8f42")
# Suzaki, Minematsu, Morioka and Kobayashi, 2012.
TWINE = _digits("c0fa2b9583d71e64")
# Gong, Nikova and Law, 2011.
KLEIN = _digits("74a91fb0c3268ed5")
# Daemen, Peeters, Van Assche and Rijmen, 2000.
Noekeon = _digits("7a2c48f0591e3db6")
# Albrecht, Driessen, Kavun, Leander, Paar and Yalçın, 2014.
Pride = _digits("048f15e927acbd63")
# Knudsen, Leander, Poschmann and Robshaw, 2010.
PRINTcipher = _digits("01367452")
# Avanzi, 2017.
Qarma_sigma0 = _digits("0e2a9f8b6437dc15")
Qarma_sigma1 = _digits("ade6f735980cb124")
Qarma_sigma2 = _digits("b68fc09e3745d21a")
# Anderson, Biham and Knudsen, 1998.
SERPENT_S0 = _digits("38f1a65bed42709c")
SERPENT_S1 = _digits("fc27905a1be86d34")
SERPENT_S2 = _digits("86793cafd1e40b52")
SERPENT_S3 = _digits("0fb8c963d124a75e")
SERPENT_S4 = _digits("1f83c0b6254a9e7d")
SERPENT_S5 = _digits("f52b4a9c03e8d671")
SERPENT_S6 = _digits("72c5846be91fd3a0")
SERPENT_S7 = _digits("1df0e82b74ca9356")
# IBM, 1975; FIPS 46. SageMath names the rows; the whole S-boxes have 6 bits in and 4 out.
DES_S1_1 = _digits("e4d12fb83a6c5907")
DES_S1_2 = _digits("0f74e2d1a6cb9538")
DES_S1_3 = _digits("41e8d62bfc973a50")
DES_S1_4 = _digits("fc8249175b3ea06d")
DES_S1 = _des(DES_S1_1, DES_S1_2, DES_S1_3, DES_S1_4)
DES_S2_1 = _digits("f18e6b34972dc05a")
DES_S2_2 = _digits("3d47f28ec01a69b5")
DES_S2_3 = _digits("0e7ba4d158c6932f")
DES_S2_4 = _digits("d8a13f42b67c05e9")
DES_S2 = _des(DES_S2_1, DES_S2_2, DES_S2_3, DES_S2_4)
DES_S3_1 = _digits("a09e63f51dc7b428")
DES_S3_2 = _digits("d709346a285ecbf1")
DES_S3_3 = _digits("d6498f30b12c5ae7")
DES_S3_4 = _digits("1ad069874fe3b52c")
DES_S3 = _des(DES_S3_1, DES_S3_2, DES_S3_3, DES_S3_4)
DES_S4_1 = _digits("7de3069a1285bc4f")
DES_S4_2 = _digits("d8b56f03472c1ae9")
DES_S4_3 = _digits("a690cb7df13e5284")
DES_S4_4 = _digits("3f06a1d8945bc72e")
DES_S4 = _des(DES_S4_1, DES_S4_2, DES_S4_3, DES_S4_4)
DES_S5_1 = _digits("2c417ab6853fd0e9")
DES_S5_2 = _digits("eb2c47d150fa3986")
DES_S5_3 = _digits("421bad78f9c5630e")
DES_S5_4 = _digits("b8c71e2d6f09a453")
DES_S5 = _des(DES_S5_1, DES_S5_2, DES_S5_3, DES_S5_4)
DES_S6_1 = _digits("c1af92680d34e75b")
DES_S6_2 = _digits("af427c9561de0b38")
DES_S6_3 = _digits("9ef528c3704a1db6")
DES_S6_4 = _digits("432c95fabe17608d")
DES_S6 = _des(DES_S6_1, DES_S6_2, DES_S6_3, DES_S6_4)
DES_S7_1 = _digits("4b2ef08d3c975a61")
DES_S7_2 = _digits("d0b7491ae35c2f86")
DES_S7_3 = _digits("14bdc37eaf680592")
DES_S7_4 = _digits("6bd814a7950fe23c")
DES_S7 = _des(DES_S7_1, DES_S7_2, DES_S7_3, DES_S7_4)
DES_S8_1 = _digits("d2846fb1a93e50c7")
DES_S8_2 = _digits("1fd8a374c56b0e92")
DES_S8_3 = _digits("7b419ce206adf358")
DES_S8_4 = _digits("21e74a8dfc90356b")
DES_S8 = _des(DES_S8_1, DES_S8_2, DES_S8_3, DES_S8_4)

sboxes = {name: value for name, value in globals().items() if isinstance(value, SBox)}
