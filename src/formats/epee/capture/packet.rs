//! From a link-layer packet to the TCP segment in it. No checksum is checked.

use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, LaxNetSlice, LaxSlicedPacket, TransportSlice};

use super::file::Packet;
use crate::formats::epee::levin::Origin;

pub(super) struct Segment<'a> {
    pub(super) origin: Origin,
    pub(super) sequence: u32,
    pub(super) is_syn: bool,
    pub(super) is_fin: bool,
    pub(super) is_reset: bool,
    pub(super) payload: &'a [u8],
}

pub(super) struct UnknownLink(pub(super) i32);

/// The packet's TCP segment; nothing if it carries something else.
pub(super) fn tcp_segment<'a>(packet: &Packet<'a>) -> Result<Option<Segment<'a>>, UnknownLink> {
    let bytes = packet.bytes;
    let ip_after = |header: usize| LaxSlicedPacket::from_ip(bytes.get(header..)?).ok();
    let cooked = |type_at: usize, header: usize| {
        let ether_type = EtherType(u16::from_be_bytes(*bytes.get(type_at..)?.first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(ether_type, bytes.get(header..)?))
    };
    let sliced = match packet.link_type {
        1 => LaxSlicedPacket::from_ethernet(bytes).ok(),
        // BSD loopback starts with an address family, whose numbers differ between systems.
        0 | 108 => ip_after(4),
        101 | 228 | 229 => ip_after(0),
        // Linux's cooked headers, from `tcpdump -i any`.
        113 => cooked(14, 16),
        276 => cooked(0, 20),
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
