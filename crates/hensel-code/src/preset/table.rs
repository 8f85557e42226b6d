//! The presets. To add one, add a row here and name it in `ALL`.

/// The choices that some software or standard makes for its codes, apart from their sizes.
///
/// It parses from its name, such as `"qr"`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Preset(pub(super) &'static Row);

/// How some software writes one share as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShareLayout {
    /// The bytes of the values and then x as one byte, in hex or base64.
    TrailingByte,
    /// x in decimal, a hyphen, and the bytes of the values in hex.
    IndexAndHex,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) ring: Ring,
    pub(super) form: Form,
    /// The usual n and k.
    pub(super) sizes: Option<(usize, usize)>,
    pub(super) shares: Option<ShareLayout>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ring {
    Prime(u64),
    /// GF(2^degree), with the bits of the modulus below its leading one.
    Binary {
        degree: usize,
        low_terms: u32,
    },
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
    Parties,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Nodes {
    /// 0, 1, 2, 3, …
    Counting,
    /// 0, 1, x, x², …
    ZeroThenPowers,
}

const fn bytes(modulus: u32) -> Ring {
    Ring::Binary {
        degree: 8,
        low_terms: modulus - 0x100,
    }
}

const fn cyclic(gamma: u8, first_root: u64) -> Form {
    Form::Cyclic {
        gamma,
        first_root,
        basis: None,
    }
}

/// x^11 modulo the CCSDS polynomial.
const CCSDS_GAMMA: u8 = 0xad;
/// Berlekamp's dual basis: bit 7 − j of the symbol for z is the trace of z·x^(117j).
const CCSDS_BASIS: [u8; 8] = [0xcc, 0xac, 0x79, 0xf0, 0xfd, 0x2e, 0x42, 0xc5];

impl Preset {
    /// Every preset.
    pub const ALL: &'static [Self] = &[
        Self::QR,
        Self::DVB,
        Self::DATA_MATRIX,
        Self::PDF417,
        Self::CCSDS_CONVENTIONAL,
        Self::CCSDS,
        Self::MATLAB,
        Self::BACKBLAZE,
        Self::ZFEC,
        Self::ISA_L,
        Self::VAULT,
        Self::PYCRYPTODOME,
        Self::ZAMA,
    ];

    /// `qr`
    pub const QR: Self = Self(&Row {
        name: "qr",
        description: "the blocks of QR codes, and Python's reedsolo",
        ring: bytes(0x11d),
        form: cyclic(2, 0),
        sizes: None,
        shares: None,
    });

    /// `dvb`
    pub const DVB: Self = Self(&Row {
        name: "dvb",
        description: "DVB packets",
        sizes: Some((204, 188)),
        ..*Self::QR.0
    });

    /// `data-matrix`
    pub const DATA_MATRIX: Self = Self(&Row {
        name: "data-matrix",
        description: "Data Matrix, and Aztec codes with 8-bit symbols",
        ring: bytes(0x12d),
        form: cyclic(2, 1),
        sizes: None,
        shares: None,
    });

    /// `pdf417`
    pub const PDF417: Self = Self(&Row {
        name: "pdf417",
        description: "PDF417 barcodes",
        ring: Ring::Prime(929),
        form: cyclic(3, 1),
        sizes: None,
        shares: None,
    });

    /// `ccsds-conventional`
    pub const CCSDS_CONVENTIONAL: Self = Self(&Row {
        name: "ccsds-conventional",
        description: "CCSDS frames without the dual basis, as in libfec's rs_8",
        ring: bytes(0x187),
        form: cyclic(CCSDS_GAMMA, 112),
        sizes: Some((255, 223)),
        shares: None,
    });

    /// `ccsds`
    pub const CCSDS: Self = Self(&Row {
        name: "ccsds",
        description: "CCSDS spacecraft frames, in the dual basis",
        form: Form::Cyclic {
            gamma: CCSDS_GAMMA,
            first_root: 112,
            basis: Some(&CCSDS_BASIS),
        },
        ..*Self::CCSDS_CONVENTIONAL.0
    });

    /// `matlab`
    pub const MATLAB: Self = Self(&Row {
        name: "matlab",
        description: "MATLAB's rsenc, over GF(2^m) for m from 2 to 16",
        ring: Ring::Family {
            fields: true,
            moduli: &[
                7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643,
            ],
        },
        form: cyclic(2, 1),
        sizes: None,
        shares: None,
    });

    /// `backblaze`
    pub const BACKBLAZE: Self = Self(&Row {
        name: "backblaze",
        description: "shards from Backblaze's library, and Go's klauspost/reedsolomon",
        ring: bytes(0x11d),
        form: Form::Systematic {
            nodes: Nodes::Counting,
            cauchy: false,
        },
        sizes: None,
        shares: None,
    });

    /// `zfec`
    pub const ZFEC: Self = Self(&Row {
        name: "zfec",
        description: "shards from zfec",
        form: Form::Systematic {
            nodes: Nodes::ZeroThenPowers,
            cauchy: false,
        },
        ..*Self::BACKBLAZE.0
    });

    /// `isa-l`
    pub const ISA_L: Self = Self(&Row {
        name: "isa-l",
        description: "shards from ISA-L's Cauchy matrix",
        form: Form::Systematic {
            nodes: Nodes::Counting,
            cauchy: true,
        },
        ..*Self::BACKBLAZE.0
    });

    /// `vault`
    pub const VAULT: Self = Self(&Row {
        name: "vault",
        description: "the key shares of HashiCorp Vault",
        ring: bytes(0x11b),
        form: Form::Parties,
        sizes: None,
        shares: Some(ShareLayout::TrailingByte),
    });

    /// `pycryptodome`
    pub const PYCRYPTODOME: Self = Self(&Row {
        name: "pycryptodome",
        description: "shares from PyCryptodome's Shamir.split",
        ring: Ring::Binary {
            degree: 128,
            low_terms: 0x87,
        },
        form: Form::Parties,
        sizes: None,
        shares: Some(ShareLayout::IndexAndHex),
    });

    /// `zama`
    pub const ZAMA: Self = Self(&Row {
        name: "zama",
        description: "shares from Zama's threshold-algebra, over GR(2^a,m) for m from 3 to 8",
        ring: Ring::Family {
            fields: false,
            moduli: &[11, 19, 37, 67, 131, 283],
        },
        form: Form::Parties,
        sizes: None,
        shares: None,
    });
}
