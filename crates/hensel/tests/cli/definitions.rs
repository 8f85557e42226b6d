//! Cyclic codes straight from their definition, with none of the library.

#[derive(Clone, Copy)]
pub enum Field {
    /// With the bits of its modulus.
    Binary(u32),
    Prime(u32),
}

impl Field {
    pub fn size(self) -> u32 {
        match self {
            Self::Binary(modulus) => 1 << modulus.ilog2(),
            Self::Prime(prime) => prime,
        }
    }

    pub fn sub(self, a: u32, b: u32) -> u32 {
        match self {
            Self::Binary(_) => a ^ b,
            Self::Prime(prime) => (a + prime - b) % prime,
        }
    }

    pub fn mul(self, a: u32, b: u32) -> u32 {
        match self {
            Self::Prime(prime) => a * b % prime,
            Self::Binary(modulus) => (0..modulus.ilog2()).rev().fold(0, |product, bit| {
                let doubled = product << 1;
                doubled.min(doubled ^ modulus) ^ (a * (b >> bit & 1))
            }),
        }
    }

    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..exponent).fold(1, |power, _| self.mul(power, base))
    }
}

/// The code whose words, highest coefficient first, vanish at `parity` powers of gamma.
pub struct Cyclic {
    pub field: Field,
    /// Monic, highest coefficient first.
    generator: Vec<u32>,
    /// The symbol that stands for each element.
    symbols: Vec<u32>,
}

impl Cyclic {
    pub fn new(field: Field, gamma: u32, first_root: u32, parity: u32) -> Self {
        let mut generator = vec![1];
        for root in (first_root..first_root + parity).map(|power| field.pow(gamma, power)) {
            generator.push(0);
            for at in (1..generator.len()).rev() {
                generator[at] = field.sub(generator[at], field.mul(root, generator[at - 1]));
            }
        }
        Self {
            field,
            generator,
            symbols: (0..field.size()).collect(),
        }
    }

    pub fn qr(parity: u32) -> Self {
        Self::new(Field::Binary(0x11d), 2, 0, parity)
    }

    pub fn ccsds_conventional() -> Self {
        let field = Field::Binary(0x187);
        Self::new(field, field.pow(2, 11), 112, 32)
    }

    /// Bit 7 − j of the symbol for z is the trace of z·x^(117j).
    pub fn ccsds() -> Self {
        let code = Self::ccsds_conventional();
        let field = code.field;
        let trace = |z: u32| {
            (0..8)
                .fold((0, z), |(sum, z), _| (sum ^ z, field.mul(z, z)))
                .0
        };
        let weights = Vec::from_iter((0..8).map(|j| field.pow(2, 117 * j)));
        let symbol =
            |z| (weights.iter()).fold(0, |bits, &weight| bits << 1 | trace(field.mul(z, weight)));
        Self {
            symbols: (0..256).map(symbol).collect(),
            ..code
        }
    }

    pub fn parity(&self) -> usize {
        self.generator.len() - 1
    }

    /// The message, followed by minus the remainder of its shift by the generator.
    pub fn encode(&self, message: &[u32]) -> Vec<u32> {
        let field = self.field;
        let element = |symbol| self.symbols.iter().position(|own| own == symbol).unwrap() as u32;
        let mut rest = Vec::from_iter(message.iter().map(element));
        rest.resize(message.len() + self.parity(), 0);
        for at in 0..message.len() {
            let quotient = rest[at];
            for (term, &coefficient) in rest[at..].iter_mut().zip(&self.generator) {
                *term = field.sub(*term, field.mul(quotient, coefficient));
            }
        }
        let parity = rest[message.len()..].iter();
        let parity = parity.map(|&term| self.symbols[field.sub(0, term) as usize]);
        message.iter().copied().chain(parity).collect()
    }

    /// A stream of frames with `depth` interleaved words, for messages of `dimension` symbols.
    pub fn encode_stream(&self, data: &[u32], dimension: usize, depth: usize) -> Vec<u32> {
        let frame = |messages: &[u32]| {
            let mut frame = vec![0; messages.len() + depth * self.parity()];
            for block in 0..depth {
                let message = Vec::from_iter(messages.iter().copied().skip(block).step_by(depth));
                let places = frame[block..].iter_mut().step_by(depth);
                places
                    .zip(self.encode(&message))
                    .for_each(|(place, symbol)| *place = symbol);
            }
            frame
        };
        data.chunks(dimension * depth).flat_map(frame).collect()
    }

    /// Symbols as a stream holds them.
    pub fn bytes(&self, symbols: &[u32]) -> Vec<u8> {
        let skipped = (self.field.size() - 1).leading_zeros() as usize / 8;
        let bytes = |symbol: &u32| symbol.to_be_bytes().into_iter().skip(skipped);
        symbols.iter().flat_map(bytes).collect()
    }

    /// Symbols that look random, and are the same on every run.
    pub fn data(&self, len: usize) -> Vec<u32> {
        let mix = |index: usize| {
            (index as u64 + 7)
                .pow(2)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                >> 40
        };
        (0..len)
            .map(|index| mix(index + len) as u32 % self.field.size())
            .collect()
    }
}
