use near_sdk::store::{IterableMap, LookupMap};
use near_sdk::{AccountId, NearToken, PanicOnDefault, near};

#[near(serializers = [borsh])]
pub enum Status {
    Open,
    Paid { to: AccountId },
}

#[near(serializers = [borsh])]
pub struct Bounty {
    title: String,
    reward: NearToken,
    status: Status,
}

#[near(contract_state)]
#[derive(PanicOnDefault)]
pub struct Board {
    owner: AccountId,
    bounties: IterableMap<u32, Bounty>,
    points: LookupMap<AccountId, u32>,
}

#[near]
impl Board {
    #[init]
    pub fn new(owner: AccountId) -> Self {
        Self { owner, bounties: IterableMap::new(b"b"), points: LookupMap::new(b"p") }
    }
}
