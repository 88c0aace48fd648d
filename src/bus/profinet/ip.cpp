#include "bus/profinet/ip.hpp"

#include "bus/profinet/findings.hpp"

namespace drivetwin::profinet {
namespace {

enum Protocol : std::uint8_t { kIcmp = 1, kUdp = 17 };
enum ArpOperation : std::uint8_t { kArpRequest = 1, kArpReply };

/// Ethernet, IPv4, and the lengths of their addresses.
constexpr std::uint64_t kArpHead = 0x0001'0800'06'04;
constexpr Mac kEveryone{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
constexpr std::size_t kIpHeaderBytes = 20;
constexpr std::size_t kUdpHeaderBytes = 8;
constexpr std::uint16_t kDoNotFragment = 0x4000;
constexpr std::uint16_t kFragmentBits = 0x3FFF;
constexpr std::uint16_t kEchoRequest = 0x0800;

std::uint16_t internet_checksum(Bytes bytes, std::uint64_t sum = 0) {
  for (std::size_t i = 0; i < bytes.size(); ++i) sum += i % 2 == 0 ? std::uint32_t{bytes[i]} << 8 : bytes[i];
  while (sum > 0xFFFF) sum = (sum & 0xFFFF) + (sum >> 16);
  return static_cast<std::uint16_t>(~sum);
}

void send_arp(Context& context, ArpOperation operation, const Mac& to, const Mac& target,
              std::uint32_t target_address) {
  OutgoingFrame frame = context.frame_to(to, kArp);
  frame.be(kArpHead, 6)
      .be16(operation)
      .bytes(context.identity.mac)
      .be32(context.station.ip.address)
      .bytes(target)
      .be32(target_address);
  context.send(frame);
}

OutgoingFrame begin_packet(Context& context, const Peer& peer, Protocol protocol, std::size_t size) {
  OutgoingFrame frame = context.frame_to(peer.mac, kIpv4);
  const std::size_t start = frame.size();
  frame.be16(0x4500).be16(kIpHeaderBytes + size).be16(0).be16(kDoNotFragment).u8(64).u8(protocol).be16(0);
  frame.be32(context.station.ip.address).be32(peer.address);
  frame.at(start + 10).be16(internet_checksum(frame.written().subspan(start)));
  return frame;
}

void answer_ping(Context& context, const Peer& peer, Bytes message) {
  ByteReader in(message);
  if (in.be32() >> 16 != kEchoRequest || in.rest().size() < 4 || internet_checksum(message) != 0) return;
  OutgoingFrame frame = begin_packet(context, peer, kIcmp, message.size());
  frame.be16(0).be16(internet_checksum(in.rest())).bytes(in.rest());
  context.send(frame);
}

}  // namespace

void answer_arp(Context& context, Bytes packet) {
  ByteReader in(packet);
  if (in.be(6) != kArpHead || in.be16() != kArpRequest) return;
  const auto asker = read_array<Mac>(in);
  const std::uint32_t asker_address = in.be32();
  in.bytes(asker.size());
  const std::uint32_t own = context.station.ip.address;
  if (in.be32() == own && own != 0 && in.ok() && !is_group(asker))
    send_arp(context, kArpReply, asker, asker, asker_address);
}

void announce_address(Context& context) {
  if (context.station.ip.address != 0) send_arp(context, kArpRequest, kEveryone, {}, context.station.ip.address);
}

std::optional<Datagram> receive_ip(Context& context, const EthernetFrame& frame) {
  ByteReader in(frame.payload);
  const std::uint8_t version_and_size = in.u8();
  const std::size_t header = std::size_t{4} * (version_and_size & 0x0FU);
  const std::size_t size = in.be(3) & 0xFFFF;
  const bool fragment = (in.be32() & kFragmentBits) != 0;
  const auto protocol = static_cast<std::uint8_t>(in.be32() >> 16);
  Peer peer{frame.source, in.be32()};
  const std::uint32_t own = context.station.ip.address;
  if (in.be32() != own || own == 0 || version_and_size >> 4 != 4 || header < kIpHeaderBytes || size < header ||
      size > frame.payload.size()) {
    return std::nullopt;
  }
  if (fragment) context.findings.report(finding::kPnIpFragment);
  if (fragment || internet_checksum(frame.payload.first(header)) != 0) return std::nullopt;

  const Bytes content = frame.payload.first(size).subspan(header);
  if (protocol == kIcmp) answer_ping(context, peer, content);
  ByteReader udp(content);
  peer.port = udp.be16();
  peer.own_port = udp.be16();
  // The checksum is not looked at: on a virtual interface, Linux leaves it to a network card that is not there.
  const std::size_t length = udp.be32() >> 16;
  if (protocol != kUdp || length < kUdpHeaderBytes || length > content.size()) return std::nullopt;
  return Datagram{peer, content.first(length).subspan(kUdpHeaderBytes)};
}

void send_udp(Context& context, const Peer& peer, Bytes head, Bytes tail) {
  const std::size_t length = kUdpHeaderBytes + head.size() + tail.size();
  OutgoingFrame frame = begin_packet(context, peer, kUdp, length);
  const std::size_t start = frame.size();
  frame.be16(peer.own_port).be16(peer.port).be16(length).be16(0).bytes(head).bytes(tail);
  const std::uint64_t pseudo_header = std::uint64_t{context.station.ip.address} + peer.address + kUdp + length;
  const std::uint16_t checksum = internet_checksum(frame.written().subspan(start), pseudo_header);
  frame.at(start + 6).be16(checksum != 0 ? checksum : 0xFFFF);
  context.send(frame);
}

}  // namespace drivetwin::profinet
