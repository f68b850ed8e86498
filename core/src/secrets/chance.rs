//! Exact probabilities: two machine words while they fit, and as many as it takes after that.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{AddAssign, Div};

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{CheckedAdd as _, CheckedDiv as _, ToPrimitive as _};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chance(Size);

/// A fraction is in lowest terms, and `Large` only if it must be, so equal ones are written alike.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Size {
    Small(Ratio<u64>),
    Large(Box<Ratio<BigUint>>),
}

impl Chance {
    pub const NONE: Self = Self(Size::Small(Ratio::new_raw(0, 1)));
    pub const CERTAIN: Self = Self(Size::Small(Ratio::new_raw(1, 1)));

    /// One of this many equal shares. There is at least one.
    pub fn share(&self, count: u64) -> Self {
        self / &Self(Size::Small(Ratio::from_integer(count)))
    }

    /// Only for display.
    pub fn roughly(&self) -> f64 {
        let (numerator, denominator) = self.large().into_raw();
        let excess = denominator.bits().saturating_sub(64);
        let float = |number: BigUint| (number >> excess).to_f64().unwrap_or(f64::MAX);
        float(numerator) / float(denominator)
    }

    fn large(&self) -> Ratio<BigUint> {
        match &self.0 {
            Size::Small(small) => Ratio::new_raw((*small.numer()).into(), (*small.denom()).into()),
            Size::Large(large) => (**large).clone(),
        }
    }

    fn fitted(large: Ratio<BigUint>) -> Self {
        Self(match large.numer().to_u64().zip(large.denom().to_u64()) {
            Some((numerator, denominator)) => Size::Small(Ratio::new_raw(numerator, denominator)),
            None => Size::Large(Box::new(large)),
        })
    }

    fn both_small<'a>(&'a self, other: &'a Self) -> Option<(&'a Ratio<u64>, &'a Ratio<u64>)> {
        if let (Size::Small(this), Size::Small(that)) = (&self.0, &other.0) {
            Some((this, that))
        } else {
            None
        }
    }
}

impl AddAssign<&Self> for Chance {
    fn add_assign(&mut self, other: &Self) {
        *self = match self.both_small(other).and_then(|(this, that)| this.checked_add(that)) {
            Some(sum) => Self(Size::Small(sum)),
            None => Self::fitted(self.large() + other.large()),
        };
    }
}

/// The divisor is the chance of something that happens, so it is not 0.
impl Div for &Chance {
    type Output = Chance;
    fn div(self, other: Self) -> Chance {
        match self.both_small(other).and_then(|(this, that)| this.checked_div(that)) {
            Some(quotient) => Chance(Size::Small(quotient)),
            None => Chance::fitted(self.large() / other.large()),
        }
    }
}

impl<'a> std::iter::Sum<&'a Self> for Chance {
    fn sum<I: Iterator<Item = &'a Self>>(chances: I) -> Self {
        let mut sum = Self::NONE;
        chances.for_each(|chance| sum += chance);
        sum
    }
}

impl Ord for Chance {
    fn cmp(&self, other: &Self) -> Ordering {
        self.both_small(other).map_or_else(|| self.large().cmp(&other.large()), |(this, that)| this.cmp(that))
    }
}

impl PartialOrd for Chance {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `0`, `2/3` or `1`
impl fmt::Display for Chance {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.large().fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::Chance;

    #[test]
    fn a_sum_is_exact_past_a_machine_word_and_comes_back_to_one() {
        let (mut sum, mut rest) = (Chance::NONE, Chance::CERTAIN);
        for _ in 0..130 {
            rest = rest.share(2);
            sum += &rest;
        }
        assert_eq!(rest.to_string(), "1/1361129467683753853853498429727072845824");
        assert!(sum < Chance::CERTAIN && (sum.roughly() - 1.0).abs() < 1e-9);
        assert_eq!(&rest.share(3) / &rest, Chance::CERTAIN.share(3));
        sum += &rest;
        assert_eq!(sum, Chance::CERTAIN);
    }
}
