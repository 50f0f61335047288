//! The Rust peers' products modulo 998244353.

use crate::NTT_PRIME;
use crate::timing::Contender;

pub fn products<'a>(a: &[u64], b: &[u64]) -> [Contender<'a>; 2] {
    let [a, b] = [a, b].map(|terms| terms.iter().map(|&term| term as u32).collect::<Vec<_>>());
    let len = a.len() + b.len() - 1;
    // tfhe-ntt has its plan and its second buffer made in advance.
    let size = len.next_power_of_two();
    let plan = tfhe_ntt::prime32::Plan::try_new(size, NTT_PRIME as u32)
        .expect("the prime suits this size");
    let (left, right, mut other) = (a.clone(), b.clone(), vec![0; size]);
    let tfhe = move || {
        let mut product = vec![0; size];
        product[..left.len()].copy_from_slice(&left);
        other[..right.len()].copy_from_slice(&right);
        other[right.len()..].fill(0);
        plan.fwd(&mut product);
        plan.fwd(&mut other);
        plan.mul_assign_normalize(&mut product, &other);
        plan.inv(&mut product);
        product.truncate(len);
        product
    };
    let acl =
        move || ac_library::convolution::convolution_raw::<u32, ac_library::Mod998244353>(&a, &b);
    [
        Contender::new("tfhe-ntt", tfhe, |terms| terms),
        Contender::new("ac-library-rs", acl, |terms| terms),
    ]
}
