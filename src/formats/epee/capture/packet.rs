//! Finds the TCP segment in a link-layer packet. Checksums are not verified.

use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, LaxNetSlice, LaxSlicedPacket, TransportSlice};

use super::file::Packet;
use crate::formats::epee::levin::Origin;

// The link types that are read, by their numbers in tcpdump's registry.
const BSD_LOOPBACK: i32 = 0;
const ETHERNET: i32 = 1;
const RAW_IP: i32 = 101;
const OPENBSD_LOOPBACK: i32 = 108;
const LINUX_COOKED: i32 = 113;
const RAW_IPV4: i32 = 228;
const RAW_IPV6: i32 = 229;
const LINUX_COOKED_V2: i32 = 276;

pub(super) struct Segment<'a> {
    pub(super) origin: Origin,
    pub(super) sequence: u32,
    pub(super) is_syn: bool,
    pub(super) is_fin: bool,
    pub(super) is_reset: bool,
    pub(super) payload: &'a [u8],
}

/// The number of a link type that is not supported.
pub(super) struct UnknownLink(pub(super) i32);

/// The packet's TCP segment, or `None` if the packet carries another protocol.
pub(super) fn tcp_segment<'a>(packet: &Packet<'a>) -> Result<Option<Segment<'a>>, UnknownLink> {
    let bytes = packet.bytes;
    let ip_after = |header: usize| LaxSlicedPacket::from_ip(bytes.get(header..)?).ok();
    let cooked = |type_at: usize, header: usize| {
        let ether_type = EtherType(u16::from_be_bytes(*bytes.get(type_at..)?.first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(ether_type, bytes.get(header..)?))
    };
    let sliced = match packet.link_type {
        ETHERNET => LaxSlicedPacket::from_ethernet(bytes).ok(),
        // Loopback packets start with an address family, whose numbers differ between systems.
        BSD_LOOPBACK | OPENBSD_LOOPBACK => ip_after(size_of::<u32>()),
        RAW_IP | RAW_IPV4 | RAW_IPV6 => ip_after(0),
        // Linux "cooked" packets come from `tcpdump -i any`.
        LINUX_COOKED => cooked(14, 16),
        LINUX_COOKED_V2 => cooked(0, 20),
        other => return Err(UnknownLink(other)),
    };
    Ok(sliced.and_then(|sliced| segment_of(sliced, packet.time)))
}

fn segment_of(sliced: LaxSlicedPacket<'_>, time: i128) -> Option<Segment<'_>> {
    let (source, destination): (IpAddr, IpAddr) = match sliced.net? {
        LaxNetSlice::Ipv4(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        LaxNetSlice::Ipv6(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        _ => return None,
    };
    let TransportSlice::Tcp(tcp) = sliced.transport? else { return None };
    let source = SocketAddr::new(source, tcp.source_port());
    let destination = SocketAddr::new(destination, tcp.destination_port());
    Some(Segment {
        origin: Origin { source, destination, time },
        sequence: tcp.sequence_number(),
        is_syn: tcp.syn(),
        is_fin: tcp.fin(),
        is_reset: tcp.rst(),
        payload: tcp.payload(),
    })
}
