#include "core/bytes.hpp"

#include "support/bench.hpp"

namespace drivetwin::test {
namespace {

TEST(Bytes, FieldsAreLittleEndian) {
  Data buffer(7);
  EXPECT_TRUE(ByteWriter(buffer).u8(1).u16(0x0302).u32(0x0706'0504).ok());
  EXPECT_EQ(buffer, (Data{1, 2, 3, 4, 5, 6, 7}));
  ByteReader reader(buffer);
  EXPECT_EQ(reader.u32(), 0x0403'0201U);
  EXPECT_EQ(reader.uint(3), 0x07'0605U);
  EXPECT_TRUE(reader.ok());
}

TEST(Bytes, AnOverrunTouchesNothingAndIsRemembered) {
  Data buffer{1, 2, 3};
  EXPECT_FALSE(ByteWriter(MutableBytes(buffer).first(2)).u32(0xFFFF'FFFF).ok());
  EXPECT_EQ(buffer, (Data{0xFF, 0xFF, 3}));
  ByteReader reader(buffer);
  EXPECT_EQ(reader.u32(), 0x03'FFFFU);
  EXPECT_EQ(reader.u8(), 0);
  EXPECT_FALSE(reader.ok());
}

}  // namespace
}  // namespace drivetwin::test
