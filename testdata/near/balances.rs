#[at(b"t")]
type balances = collections::LookupMap<AccountId, u128>;
