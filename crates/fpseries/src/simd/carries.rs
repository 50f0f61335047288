//! Sums of limbs through the processor's carry flag, which the compiler does not find for itself.

#![allow(unsafe_code)]

/// Adds `a·b` to a sum of three limbs, lowest first.
#[inline(always)]
pub(crate) fn add_product([mut low, mut high, mut top]: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    let product = u128::from(a) * u128::from(b);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it adds registers, and changes nothing else but the flags.
    unsafe {
        std::arch::asm!(
            "add {0}, {3}", "adc {1}, {4}", "adc {2}, 0",
            inout(reg) low, inout(reg) high, inout(reg) top,
            in(reg) product as u64, in(reg) (product >> 64) as u64,
            options(pure, nomem, nostack),
        );
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (sum, carry) = (u128::from(high) << 64 | u128::from(low)).overflowing_add(product);
        (low, high, top) = (sum as u64, (sum >> 64) as u64, top + u64::from(carry));
    }
    [low, high, top]
}

macro_rules! with_carry {
    ($(#[$doc:meta])* $name:ident, $intrinsic:ident, $overflowing:ident) => {
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name(a: &mut u64, b: u64, carry: bool) -> bool {
            #[cfg(target_arch = "x86_64")]
            #[allow(unused_unsafe, reason = "older compilers need it")]
            // SAFETY: every such processor has the instruction.
            unsafe {
                std::arch::x86_64::$intrinsic(carry.into(), *a, b, a) != 0
            }
            #[cfg(not(target_arch = "x86_64"))]
            {
                let (partial, first) = a.$overflowing(b);
                let (whole, second) = partial.$overflowing(carry.into());
                *a = whole;
                first | second
            }
        }
    };
}

with_carry!(
    /// `a += b + carry`. Returns the next carry.
    add_carrying, _addcarry_u64, overflowing_add
);
with_carry!(
    /// `a −= b + carry`. Returns the next borrow.
    sub_borrowing, _subborrow_u64, overflowing_sub
);
