//! Operators for the public types, from their methods that return an error.

/// Implements `left ∘ right` by value and by reference, from a function of two references that
/// returns a `Result`. An error is a panic. With a second trait it implements `left ∘= right` too.
#[macro_export]
macro_rules! checked_operator {
    ($trait:ident::$name:ident, $assign:ident::$update:ident, $left:ty, $right:ty, $checked:expr) => {
        $crate::checked_operator!($trait::$name, $left, $right, $left, $checked);

        impl ::std::ops::$assign<&$right> for $left {
            #[track_caller]
            fn $update(&mut self, other: &$right) {
                *self = ::std::ops::$trait::$name(&*self, other);
            }
        }

        impl ::std::ops::$assign<$right> for $left {
            #[track_caller]
            fn $update(&mut self, other: $right) {
                *self = ::std::ops::$trait::$name(&*self, &other);
            }
        }
    };
    ($trait:ident::$name:ident, $left:ty, $right:ty, $output:ty, $checked:expr) => {
        $crate::checked_operator!(@ $trait $name, $left, $right, $output, $checked);
        $crate::checked_operator!(@ $trait $name, $left, &$right, $output, $checked);
        $crate::checked_operator!(@ $trait $name, &$left, $right, $output, $checked);
        $crate::checked_operator!(@ $trait $name, &$left, &$right, $output, $checked);
    };
    (@ $trait:ident $name:ident, $left:ty, $right:ty, $output:ty, $checked:expr) => {
        impl ::std::ops::$trait<$right> for $left {
            type Output = $output;

            #[track_caller]
            fn $name(self, other: $right) -> $output {
                match $checked(&self, &other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
}

/// Implements `−value` by value and by reference, from the type's own method `neg`.
#[macro_export]
macro_rules! negation {
    ($type:ty) => {
        impl ::std::ops::Neg for $type {
            type Output = $type;

            fn neg(self) -> $type {
                <$type>::neg(&self)
            }
        }

        impl ::std::ops::Neg for &$type {
            type Output = $type;

            fn neg(self) -> $type {
                <$type>::neg(self)
            }
        }
    };
}
