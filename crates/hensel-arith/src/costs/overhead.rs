//! The fixed time of each step of each algorithm, in nanoseconds: its allocations and bookkeeping,
//! apart from the arithmetic that [`Costs`](super::Costs) accounts for.

// Products of polynomials.

/// One schoolbook product.
pub const SCHOOLBOOK_PRODUCT: f64 = 40.0;
/// One product through transforms.
pub const TRANSFORM_PRODUCT: f64 = 300.0;
/// One transform.
pub const TRANSFORM: f64 = 80.0;
/// Preparing all the transforms of one factor.
pub const TRANSFORM_FACTOR: f64 = 150.0;
/// Finishing all the transforms of one output.
pub const TRANSFORM_OUTPUT: f64 = 250.0;
/// Bringing one word to or from a prime's transform, apart from its bytes.
pub const NTT_WORD: f64 = 0.15;
/// One division by Newton's iteration.
pub const NEWTON_DIVISION: f64 = 1000.0;
/// A product of two limbs with its carries, in an unrolled loop.
pub const UNROLLED_LIMB_PRODUCT: f64 = 0.55;
/// The same in the general loop for wider coefficients.
pub const LIMB_PRODUCT: f64 = 1.0;

// Evaluation and roots.

/// One step of Horner's rule, on any number of points.
pub const HORNER_STEP: f64 = 40.0;
/// Copying and adding one element in such a step.
pub const HORNER_ELEMENT: f64 = 0.3;
/// Adding one row of 128-bit coefficients, which no instruction set does at once.
pub const WIDE_ROW_ADDITION: f64 = 3.6;
/// One point in a leaf of a subproduct tree.
pub const TREE_LEAF_POINT: f64 = 80.0;
/// Putting one value of a subgroup's transform in order.
pub const SUBGROUP_VALUE: f64 = 1.5;
/// One row in a stage of a mixed-radix transform.
pub const RADIX_ROW: f64 = 60.0;
/// Moving one element in such a stage, apart from its bytes.
pub const RADIX_ELEMENT: f64 = 2.0;
/// Moving one run of coefficients between an element and a row, in a cyclotomic transform.
pub const MOVED_RUN: f64 = 3.0;
/// A call that adds a few vectors of coefficients.
pub const SHORT_ADDITION: f64 = 10.0;
/// The time of a product in a combination of rows, as a multiple of that in one long `add_scaled`.
pub const COMBINED_ROWS: f64 = 1.6;
/// A product modulo a polynomial, with its buffers.
pub const MODULAR_PRODUCT: f64 = 250.0;
/// One term, when roots are found by trying the whole field.
pub const ROOT_SCAN_TERM: f64 = 50.0;
/// One call on a few elements, in the search for roots over a ring.
pub const ROOT_CALL: f64 = 30.0;
/// One call on a few elements, when secrets are shared.
pub const SHARE_CALL: f64 = 20.0;

// Unique decoding and lifting.

/// One stage: a plan, an interpolation, or locating the errors.
pub const LIFT_STAGE: f64 = 600.0;
/// One point of a plan, or one syndrome of a recurrence.
pub const LIFT_STEP: f64 = 40.0;
/// Moving one element in Newton's interpolation, apart from its bytes.
pub const NEWTON_ELEMENT: f64 = 2.0;
/// Moving each of those bytes.
pub const NEWTON_BYTE: f64 = 0.15;
/// One product of Berlekamp–Massey, with words side by side.
pub const LANE_PRODUCT: f64 = 0.3;
/// The steps of Wu's algorithm before and after its interpolation.
pub const WU_SETUP: f64 = 15_000.0;

// The locator search.

/// Setting up the search for one word.
pub const LOCATOR_SETUP: f64 = 8000.0;
/// Finding and cancelling one discrepancy.
pub const LOCATOR_STEP: f64 = 200.0;
/// Following up one set of positions that covers the errors.
pub const LOCATOR_COVER: f64 = 3000.0;
/// Cutting a space of locators by one position.
pub const LOCATOR_CUT: f64 = 150.0;
/// Testing one locator.
pub const LOCATOR_CANDIDATE: f64 = 50.0;
/// Clearing one byte of its values, and looking for zeros there.
pub const LOCATOR_BYTE: f64 = 0.04;
/// Starting on one group of positions.
pub const LOCATOR_GROUP: f64 = 500.0;
/// One vote among the locators of a plane, by field arithmetic.
pub const VOTE: f64 = 900.0;
/// One position in such a vote.
pub const VOTER: f64 = 40.0;
/// Preparing a plane for votes by tables of logarithms.
pub const TABLE_PLANE: f64 = 600.0;
/// One vote by those tables.
pub const TABLE_VOTE: f64 = 12.0;
/// One position in such a vote.
pub const TABLE_VOTER: f64 = 4.5;
/// The same when an element is one byte.
pub const BYTE_VOTER: f64 = 2.0;

// Words with common errors.

/// One round of decoding a sample and checking the other words.
pub const JOINT_ROUND: f64 = 20_000.0;
/// Checking one word by transforms.
pub const JOINT_TRANSFORM_WORD: f64 = 1000.0;
/// Building the matrix that checks all words.
pub const JOINT_MATRIX: f64 = 5000.0;
/// Fetching one byte of a word.
pub const JOINT_BYTE: f64 = 0.1;
/// Visiting a word that has its own buffer, and allocating its message.
pub const JOINT_MESSAGE: f64 = 80.0;
/// Finding the valuation or a digit of one coefficient that fits a word.
pub const WORD_DIGIT: f64 = 3.0;
/// The same for a coefficient of several limbs, modulo a power of an odd prime.
pub const WIDE_DIGIT: f64 = 500.0;
/// Adding one coefficient to another.
pub const COEFFICIENT_ADDITION: f64 = 0.4;

// Pruning and exhaustive search.

/// One pass over some linear systems.
pub const PRUNE_PASS: f64 = 800.0;
/// Substituting into one system.
pub const PRUNE_SUBSTITUTION: f64 = 10.0;
/// Reducing one system, with its allocations and sorting.
pub const PRUNE_REDUCTION: f64 = 150.0;
/// Moving one element to where it is multiplied.
pub const PRUNE_ELEMENT: f64 = 1.0;
/// Choosing one symbol.
pub const EXHAUSTIVE_SYMBOL: f64 = 100.0;
/// Looking at one block.
pub const EXHAUSTIVE_BLOCK: f64 = 2.0;
/// Listing one message.
pub const EXHAUSTIVE_MESSAGE: f64 = 2000.0;
/// One block of one entry, on one level of the congruence tree.
pub const TREE_BLOCK: f64 = 20.0;

// Secret sharing.

/// One ordinary recovery from one selection of shares.
pub const RECOVERY: f64 = 20_000.0;

// Identifying a code.

/// One term of a word's spectrum, by tables of logarithms.
pub const SPECTRUM_TERM: f64 = 0.6;
/// One row of a number wall, apart from its entries.
pub const WALL_ROW: f64 = 30.0;
/// One entry of a number wall.
pub const WALL_ENTRY: f64 = 0.5;
/// Choosing and starting one trial.
pub const TRIAL: f64 = 2000.0;
/// Making a code from its flags, and a decoder for it.
pub const TRIAL_DECODER: f64 = 60_000.0;
/// One entry of that decoder's tables, which have n·(n − k) each.
pub const TRIAL_DECODER_ENTRY: f64 = 8.0;
