//! Reads the packets of a pcap or pcapng file.

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, InterfaceDescriptionBlock, PcapError, nom};

use crate::diagnostic::{Error, Result, Span};
use crate::event::Sink;
use crate::formats::epee::levin::{RecordWriter, SECOND};
use crate::input::Input;

const PCAP_MAGICS: [u32; 2] = [0xa1b2_c3d4, 0xa1b2_3c4d];
const PCAP_HEADER_SIZE: usize = 24;
const PCAPNG_MAGIC: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const MICROSECONDS_PER_SECOND: i128 = 1_000_000;
/// The upper bits of pcap's link type say whether frames end in a checksum.
const LINK_TYPE_MASK: i32 = 0xffff;
/// Set in a pcapng resolution that is a power of two, and not of ten.
const BINARY_RESOLUTION: u8 = 0x80;
/// The type and the length of a block, at which an error points.
const BLOCK_HEAD: Span = Span::at(0, 8);

pub(super) struct Packet<'a> {
    pub(super) link_type: i32,
    /// Nanoseconds from 1970.
    pub(super) time: i128,
    pub(super) bytes: &'a [u8],
}

pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    let Some(&magic) = bytes.first_chunk() else { return false };
    magic == PCAPNG_MAGIC
        || PCAP_MAGICS.contains(&u32::from_le_bytes(magic))
        || PCAP_MAGICS.contains(&u32::from_be_bytes(magic))
}

/// Calls `visit` with each packet, reading no further ahead than that packet.
pub(super) fn read_packets<'r, S: Sink>(
    input: &mut Input,
    records: &mut RecordWriter<'r, S>,
    mut visit: impl FnMut(Packet<'_>, &mut RecordWriter<'r, S>),
) -> Result<()> {
    let mut reader = Reader::open(input)?;
    let mut wanted = 1;
    loop {
        let offset = input.position();
        let window = records.wait_for(input, wanted)?;
        match reader.next(window) {
            Ok((rest, packet)) => {
                if let Some(packet) = packet {
                    visit(packet, records);
                }
                let length = window.len() - rest.len();
                input.consume(length);
                wanted = 1;
            }
            Err(nom::Err::Incomplete(_)) if window.len() >= wanted => wanted = window.len() + 1,
            Err(nom::Err::Incomplete(_)) if offset > 0 => {
                if !window.is_empty() {
                    let message = format!(
                        "the capture is cut short: it ends inside the packet at byte {offset}"
                    );
                    records.warnings.add(message);
                }
                return Ok(());
            }
            Err(nom::Err::Incomplete(_)) => return Err(header_cut_short(window)),
            Err(_) => {
                return Err(Error::invalid("a block of the capture is damaged")
                    .at(BLOCK_HEAD)
                    .with_excerpt(window)
                    .shifted(offset));
            }
        }
    }
}

fn header_cut_short(bytes: &[u8]) -> Error {
    Error::invalid("the capture ends inside its own header")
        .at(Span::at(bytes.len(), 0))
        .with_excerpt(bytes)
}

/// A network interface of the capture, which sets the link type and the clock of its packets.
struct Interface {
    link_type: i32,
    ticks_per_second: i128,
    offset_seconds: i64,
}

impl Interface {
    fn described_by(block: &InterfaceDescriptionBlock<'_>) -> Interface {
        let base: i128 = if block.if_tsresol & BINARY_RESOLUTION == 0 { 10 } else { 2 };
        let exponent = block.if_tsresol & !BINARY_RESOLUTION;
        Interface {
            link_type: block.linktype.0,
            ticks_per_second: base.saturating_pow(exponent.into()),
            offset_seconds: block.if_tsoffset,
        }
    }

    fn packet<'a>(&self, ticks: i128, bytes: &'a [u8]) -> Packet<'a> {
        let time =
            ticks * SECOND / self.ticks_per_second + i128::from(self.offset_seconds) * SECOND;
        Packet { link_type: self.link_type, time, bytes }
    }
}

struct Reader {
    is_pcapng: bool,
    is_big_endian: bool,
    /// The interfaces that packets refer to by index. A pcap file has exactly one.
    interfaces: Vec<Interface>,
}

/// The unread bytes, and the packet if the block that was read holds one.
type Parsed<'a> = nom::IResult<&'a [u8], Option<Packet<'a>>, PcapError<&'a [u8]>>;

impl Reader {
    fn open(input: &mut Input) -> Result<Reader> {
        if input.window().starts_with(&PCAPNG_MAGIC) {
            return Ok(Reader { is_pcapng: true, is_big_endian: false, interfaces: Vec::new() });
        }
        let window = input.fill(PCAP_HEADER_SIZE)?;
        let (_, header) =
            pcap_parser::parse_pcap_header(window).map_err(|_| header_cut_short(window))?;
        let ticks_per_second =
            if header.is_nanosecond_precision() { SECOND } else { MICROSECONDS_PER_SECOND };
        let link_type = header.network.0 & LINK_TYPE_MASK;
        let interface = Interface { link_type, ticks_per_second, offset_seconds: 0 };
        input.consume(PCAP_HEADER_SIZE);
        Ok(Reader {
            is_pcapng: false,
            is_big_endian: header.is_bigendian(),
            interfaces: vec![interface],
        })
    }

    fn next<'a>(&mut self, bytes: &'a [u8]) -> Parsed<'a> {
        if self.is_pcapng {
            return self.next_block(bytes);
        }
        let parse = if self.is_big_endian {
            pcap_parser::parse_pcap_frame_be
        } else {
            pcap_parser::parse_pcap_frame
        };
        let (rest, frame) = parse(bytes)?;
        let interface = &self.interfaces[0];
        let ticks =
            i128::from(frame.ts_sec) * interface.ticks_per_second + i128::from(frame.ts_usec);
        Ok((rest, Some(interface.packet(ticks, frame.data))))
    }

    fn next_block<'a>(&mut self, bytes: &'a [u8]) -> Parsed<'a> {
        let parse = if self.is_big_endian {
            pcap_parser::parse_block_be
        } else {
            pcap_parser::parse_block_le
        };
        let (rest, block) = parse(bytes)?;
        let (interface, ticks, data) = match block {
            Block::EnhancedPacket(packet) => {
                let ticks = i128::from(packet.ts_high) << 32 | i128::from(packet.ts_low);
                (packet.if_id as usize, ticks, &packet.data[..packet.packet_data().len()])
            }
            Block::SimplePacket(packet) => (0, 0, &packet.data[..packet.packet_data().len()]),
            Block::SectionHeader(section) => {
                self.is_big_endian = section.big_endian();
                self.interfaces.clear();
                return Ok((rest, None));
            }
            Block::InterfaceDescription(description) => {
                self.interfaces.push(Interface::described_by(&description));
                return Ok((rest, None));
            }
            _ => return Ok((rest, None)),
        };
        let Some(interface) = self.interfaces.get(interface) else {
            return Err(nom::Err::Error(PcapError::HeaderNotRecognized));
        };
        Ok((rest, Some(interface.packet(ticks, data))))
    }
}
