use near_sdk::collections::{LazyOption, LookupMap, Vector};
use near_sdk::{AccountId, CryptoHash, NearToken, near};

#[near(serializers = [borsh])]
pub struct Deposit {
    from: AccountId,
    amount: NearToken,
    lock: [u8; 32],
}

#[near(serializers = [borsh])]
pub enum VersionedDeposit {
    V0 { from: AccountId, amount: NearToken },
    Current(Deposit),
}

#[near(serializers = [borsh])]
pub struct Terms {
    name: String,
    days: Option<u32>,
}

#[near(contract_state)]
pub struct Vault {
    owner: AccountId,
    code: CryptoHash,
    shares: LookupMap<AccountId, u128>,
    deposits: Vector<VersionedDeposit>,
    terms: LazyOption<Terms>,
}
