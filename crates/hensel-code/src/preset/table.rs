//! The presets. To add one, add a row at the end of this file.

/// The choices that some software or standard makes for its codes, apart from their sizes.
///
/// It parses from its name, such as `"qr"`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Preset(pub(super) &'static Row);

/// How some software writes one share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShareLayout {
    /// The bytes of the values and then x as one byte, in hex or base64.
    TrailingByte,
    /// x in decimal, a hyphen, and the bytes of the values in hex.
    IndexAndHex,
    /// An optional token and a hyphen, then x in decimal, a hyphen, and one element in hex.
    Ssss,
    /// `8`, x as two hex digits, and the bytes of the values in hex.
    SecretsJs,
    /// One file of raw bytes for each party, whose name ends in a dot and x in decimal.
    Gfshare,
    /// One file for each party, with the prime in its header and values in Montgomery form.
    MpSpdz,
}

impl ShareLayout {
    /// Whether each share is a binary file of its own.
    pub fn is_file(self) -> bool {
        matches!(self, Self::Gfshare | Self::MpSpdz)
    }
}

/// How the words of a preset lie in a stream of bytes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frames {
    /// The marker before each frame. It is empty if there is none.
    pub sync: &'static [u8],
    /// The mask, as `--mask` spells it.
    pub mask: Option<&'static str>,
    /// The positions of each word's symbols, as `--layout` spells them.
    pub layout: Option<&'static str>,
    /// The sizes in bytes that a frame may have. It is empty if the words decide.
    pub sizes: &'static [usize],
    /// The first bytes of a frame, which belong to no word.
    pub header: &'static [u8],
}

const BARE: Frames = Frames {
    sync: &[],
    mask: None,
    layout: None,
    sizes: &[],
    header: &[],
};

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) ring: Ring,
    pub(super) form: Form,
    /// Pairs of a parity and the first root that goes with it, where that is not the form's.
    pub(super) first_roots: &'static [(usize, u64)],
    pub(super) reversed: bool,
    /// The usual n.
    pub(super) length: Option<usize>,
    /// The usual n − k.
    pub(super) parity: Option<usize>,
    pub(super) frames: Option<Frames>,
    pub(super) shares: Option<ShareLayout>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ring {
    Prime(u64),
    /// The binary field with the bits of this modulus.
    Binary(u32),
    /// The binary field whose elements have as many bytes as the secret, with a modulus from
    /// [`PENTANOMIALS`]. `only` lists the lengths that have a field of their own. Without a
    /// secret, the field is the smallest of them.
    Pentanomial {
        only: Option<&'static [usize]>,
    },
    /// The user's.
    Any,
    /// GR(2^a, ℓ), or only the fields, with the bits of a modulus for each ℓ, ascending.
    Family {
        fields: bool,
        moduli: &'static [u32],
    },
}

/// Elements are numbers, whose base-p digits are their coefficients.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Cyclic {
        gamma: u8,
        first_root: u64,
        basis: Option<&'static [u8]>,
    },
    Systematic {
        nodes: Nodes,
        cauchy: bool,
    },
    /// Systematic, with the powers of the powers of 2 as the parity matrix.
    Vandermonde,
    Parties,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Nodes {
    /// 0, 1, 2, 3, …
    Counting,
    /// 0, 1, x, x², …
    ZeroThenPowers,
}

const fn row(ring: Ring, form: Form) -> Row {
    Row {
        name: "",
        description: "",
        ring,
        form,
        first_roots: &[],
        reversed: false,
        length: None,
        parity: None,
        frames: None,
        shares: None,
    }
}

const fn cyclic(ring: Ring, gamma: u8, first_root: u64) -> Row {
    let basis = None;
    row(
        ring,
        Form::Cyclic {
            gamma,
            first_root,
            basis,
        },
    )
}

const fn shards(nodes: Nodes, cauchy: bool) -> Row {
    row(Ring::Binary(0x11d), Form::Systematic { nodes, cauchy })
}

const fn shares(ring: Ring, shares: Option<ShareLayout>) -> Row {
    Row {
        shares,
        ..row(ring, Form::Parties)
    }
}

/// The least irreducible pentanomial of each degree 8, 16, …, 512, as its bits below that degree.
pub(super) const PENTANOMIALS: [u32; 64] = [
    0x1b, 0x2b, 0x1b, 0x8d, 0x39, 0x2d, 0x95, 0x1b, 0x609, 0x215, 0xc5, 0x641, 0x1b, 0x39, 0x1b,
    0x87, 0x2d, 0x95, 0x4d, 0x2d, 0x800d, 0x80d, 0x381, 0x87, 0x2d, 0x20b, 0x8b, 0x309, 0x215,
    0x129, 0xc401, 0x425, 0x245, 0x20d, 0x225, 0xc03, 0x8d, 0x807, 0x291, 0x1b, 0x10b, 0x93, 0x87,
    0x2841, 0x2d, 0x8d, 0x1a1, 0x100d, 0x2441, 0x2d, 0x2d, 0x225, 0x285, 0x2019, 0x1b, 0x851,
    0x40241, 0xc2001, 0x80d, 0x8241, 0x1b, 0x10025, 0xc041, 0x125,
];

/// MATLAB's default primitive polynomials.
const MATLAB_MODULI: [u32; 15] = [
    7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643,
];

/// x^11 modulo the CCSDS polynomial.
const CCSDS_GAMMA: u8 = 0xad;
/// Berlekamp's dual basis: bit 7 − j of the symbol for z is the trace of z·x^(117j).
const CCSDS_BASIS: [u8; 8] = [0xcc, 0xac, 0x79, 0xf0, 0xfd, 0x2e, 0x42, 0xc5];

/// Makes a constant of each row, and lists them all in `ALL`.
macro_rules! presets {
    ($($constant:ident, $name:literal, $description:literal, $row:expr;)*) => {
        impl Preset {
            /// Every preset.
            pub const ALL: &'static [Self] = &[$(Self::$constant),*];
            $(
                #[doc = concat!("`", $name, "`: ", $description, ".")]
                pub const $constant: Self =
                    Self(&Row { name: $name, description: $description, ..$row });
            )*
        }
    };
}

presets! {
    QR, "qr", "the blocks of QR codes, and Python's reedsolo",
        cyclic(Ring::Binary(0x11d), 2, 0);
    DVB, "dvb", "DVB packets",
        Row { length: Some(204), parity: Some(16), ..*Self::QR.0 };
    DATA_MATRIX, "data-matrix", "Data Matrix, and Aztec codes with 8-bit symbols",
        cyclic(Ring::Binary(0x12d), 2, 1);
    PDF417, "pdf417", "PDF417 barcodes",
        cyclic(Ring::Prime(929), 3, 1);
    // The standard has two codes, which correct E = 16 or 8 errors. Their roots start at 128 − E.
    CCSDS_CONVENTIONAL, "ccsds-conventional",
        "CCSDS frames without the dual basis, as in libfec's rs_8",
        Row {
            length: Some(255),
            parity: Some(32),
            first_roots: &[(16, 120)],
            ..cyclic(Ring::Binary(0x187), CCSDS_GAMMA, 112)
        };
    CCSDS, "ccsds", "CCSDS spacecraft frames, in the dual basis",
        Row {
            form: Form::Cyclic { gamma: CCSDS_GAMMA, first_root: 112, basis: Some(&CCSDS_BASIS) },
            ..*Self::CCSDS_CONVENTIONAL.0
        };
    CADU, "cadu", "CCSDS frames as they are sent, with their marker and randomiser",
        Row {
            frames: Some(Frames { sync: &[0x1a, 0xcf, 0xfc, 0x1d], mask: Some("ccsds"), ..BARE }),
            ..*Self::CCSDS.0
        };
    UAT, "uat", "UAT messages of aircraft and ground stations, on 978 MHz",
        cyclic(Ring::Binary(0x187), 2, 120);
    RS41, "rs41", "frames of Vaisala RS41 radiosondes",
        Row {
            length: Some(255),
            parity: Some(24),
            reversed: true,
            frames: Some(Frames {
                layout: Some("8:32,56::2;32:56,57::2"),
                sizes: &[320, 518],
                header: &[0x86, 0x35, 0xf4, 0x40, 0x93, 0xdf, 0x1a, 0x60],
                ..BARE
            }),
            ..*Self::QR.0
        };
    JT65, "jt65", "JT65 messages",
        Row {
            length: Some(63),
            parity: Some(51),
            reversed: true,
            ..cyclic(Ring::Binary(0x43), 2, 3)
        };
    MATLAB, "matlab", "MATLAB's rsenc, over GF(2^m) for m from 2 to 16",
        cyclic(Ring::Family { fields: true, moduli: &MATLAB_MODULI }, 2, 1);
    BACKBLAZE, "backblaze", "shards from Backblaze's library, and Go's klauspost/reedsolomon",
        shards(Nodes::Counting, false);
    ZFEC, "zfec", "shards from zfec",
        shards(Nodes::ZeroThenPowers, false);
    ISA_L, "isa-l", "shards from ISA-L's Cauchy matrix",
        shards(Nodes::Counting, true);
    ISA_L_VANDERMONDE, "isa-l-vandermonde",
        "shards from ISA-L's Vandermonde matrix, if k or n - k is at most 2",
        row(Ring::Binary(0x11d), Form::Vandermonde);
    VAULT, "vault", "the key shares of HashiCorp Vault",
        shares(Ring::Binary(0x11b), Some(ShareLayout::TrailingByte));
    PYCRYPTODOME, "pycryptodome", "shares from PyCryptodome's Shamir.split",
        shares(Ring::Pentanomial { only: Some(&[16, 32]) }, Some(ShareLayout::IndexAndHex));
    ZAMA, "zama", "shares from Zama's threshold-algebra, over GR(2^a,m) for m from 3 to 8",
        shares(Ring::Family { fields: false, moduli: &[11, 19, 37, 67, 131, 283] }, None);
    SSSS, "ssss", "shares from ssss-split",
        shares(Ring::Pentanomial { only: None }, Some(ShareLayout::Ssss));
    SECRETS_JS, "secrets.js", "shares from secrets.js, with its default of 8 bits",
        shares(Ring::Binary(0x11d), Some(ShareLayout::SecretsJs));
    GFSHARE, "gfshare", "the share files of gfsplit and libgfshare",
        shares(Ring::Binary(0x11d), Some(ShareLayout::Gfshare));
    MP_SPDZ, "mp-spdz", "the persistence files of MP-SPDZ's Shamir protocols",
        shares(Ring::Any, Some(ShareLayout::MpSpdz));
}
