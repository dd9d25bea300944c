//! Polynomials of twists.

use crate::lie::{Jet, Twist};

/// The highest degree of a segment, plus one.
pub(super) const MAX_COEFFICIENTS: usize = 6;

/// The value and derivatives of `Σ cₖ τᵏ`, where τ advances at `rate`.
#[inline]
pub(crate) fn polynomial_jet<const N: usize>(coefficients: &[Twist], tau: f64, rate: f64) -> Jet<Twist, N> {
    // Horner's rule, repeated, gives the Taylor coefficients at τ.
    let mut jet = Jet::<Twist, N>::constant(Twist::ZERO);
    for &coefficient in coefficients.iter().rev() {
        for k in (0..N).rev() {
            let lower = if k == 0 { jet.value } else { jet.derivatives[k - 1] };
            jet.derivatives[k] = jet.derivatives[k] * tau + lower;
        }
        jet.value = jet.value * tau + coefficient;
    }
    let mut factor = 1.0;
    for (k, derivative) in jet.derivatives.iter_mut().enumerate() {
        factor *= rate * (k + 1) as f64;
        *derivative = *derivative * factor;
    }
    jet
}

/// The lowest-degree polynomial in τ ∈ [0, 1] that meets two jets `duration` apart. Its degree is `S + E + 1`.
#[inline]
pub(super) fn hermite<const S: usize, const E: usize>(
    start: &Jet<Twist, S>,
    end: &Jet<Twist, E>,
    duration: f64,
) -> [Twist; MAX_COEFFICIENTS] {
    const { assert!(E <= 2 && S + E + 2 <= MAX_COEFFICIENTS) };
    let mut coefficients = [Twist::ZERO; MAX_COEFFICIENTS];
    coefficients[0] = start.value;
    let mut factor = 1.0;
    for (k, derivative) in start.derivatives.iter().enumerate() {
        factor *= duration / (k + 1) as f64;
        coefficients[k + 1] = *derivative * factor;
    }

    // What the start's Taylor polynomial misses at τ = 1 is τᵐ r(τ); here r is expanded in powers of τ − 1.
    let reached = polynomial_jet::<E>(&coefficients[..=S], 1.0, 1.0);
    let missed = |k: usize| end.derivatives[k] * duration.powi(k as i32 + 1) - reached.derivatives[k];
    let m = (S + 1) as f64;
    let mut r = [end.value - reached.value, Twist::ZERO, Twist::ZERO];
    if E >= 1 {
        r[1] = missed(0) - r[0] * m;
    }
    if E >= 2 {
        r[2] = (missed(1) - missed(0) * (2.0 * m) + r[0] * (m * (m + 1.0))) * 0.5;
    }
    let powers = [r[0] - r[1] + r[2], r[1] - r[2] * 2.0, r[2]];
    coefficients[S + 1..=S + 1 + E].copy_from_slice(&powers[..=E]);
    coefficients
}
