#include <gtest/gtest.h>

#include "crible/parse.hpp"
#include "formats/decimal.hpp"
#include "formats/integer_list.hpp"
#include "formats/scanner.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

using namespace std::string_literals;
using Cases = std::vector<std::pair<std::string, std::string>>;

TEST(Expression, AgreesWithPari) {
  Cases cases = {{"0Xf_f+0b11+012", "270"},
                 {"2.5e3+1000e-3", "2501"},
                 {"1,234,567", "1234567"},
                 {"12 34\n56_7\\\n8", "12345678"},
                 {"2**3**2×−1·2", "-1024"},
                 {"1+1<<2+1", "16"},
                 {"-7>>1", "-4"},
                 {"7!!+11#+0#", "105+2310+1"},
                 {"gcd(12,180,30)", "6"},
                 {"lcm(-4,6,10)", "60"},
                 {"iroot(-30,3)", "-3"},
                 {"isqrt(10^41)", "sqrtint(10^41)"},
                 {"powmod(3,-10^20,10^9+7)", "lift(Mod(3,10^9+7)^-10^20)"},
                 {"invmod(17,3120)", "2753"},
                 {"invmod(5,1)", "0"},
                 {"jacobi(-2,21)", "kronecker(-2,21)"},
                 {"crt(2,6,8,15,-1,7)", "188"},
                 {"nextprime(7)*prevprime(7)", "55"},
                 {"primepi(10^9)", "50847534"},
                 {"fib(-100)", "fibonacci(-100)"},
                 {"luc(-7)", "-29"},
                 {"lucas_u(3,2,100)", "2^100-1"},
                 {"lucas_v(5,6,33)", "2^33+3^33"},
                 {"lucas_u(2,1,10^30)", "10^30"},
                 {"psi(10^7,3)", "190"},
                 {"psi(10^6,100)", "72271"},
                 {"(-1)^(10^30+1)", "-1"}};
  for (const char* same :
       {"-2^2", "-7%3", "0^0", "2^3!", "binomial(-5,3)", "binomial(10^30,3)", "binomial(3,5)"}) {
    cases.emplace_back(same, same);
  }
  for (int n = 1; n <= 60; ++n) {
    for (int x = -2; x <= 2; ++x)
      cases.emplace_back(fmt::format("cyclotomic({},{})", n, x),
                         fmt::format("subst(polcyclo({}),x,{})", n, x));
  }
  for (const int y : {2, 19, 20, 21, 53, 54, 59, 1000, 2999}) {
    cases.emplace_back(fmt::format("psi(3000,{})", y),
                       fmt::format("1+sum(n=2,3000,vecmax(factor(n)[,1])<={})", y));
  }
  std::string script;
  for (const auto& [ours, theirs] : cases) script += "print(" + theirs + ")\n";
  const auto expected = test::gp(script);
  for (size_t i = 0; i < cases.size(); ++i)
    EXPECT_EQ(parse_integer(cases[i].first).to_string(), expected.at(i)) << cases[i].first;
}

TEST(Expression, ErrorsNameTheirPlaceAndCause) {
  const Cases cases = {{"", "nothing"},
                       {"1+7/2", "column 4: the division is not exact"},
                       {"1%0", "zero"},
                       {"3×x", "column 3: 'x'"},
                       {"1.000", "decimal point"},
                       {"1e-1", "not an integer"},
                       {"2^-1", "not an integer"},
                       {"12,34", "threes"},
                       {"1234,567", "threes"},
                       {"(1 2)", "')'"},
                       {"1)", "parenthesis"},
                       {"0b12", "binary"},
                       {"1\n+\x1b", "line 2, column 2"},
                       {"\xff", "UTF-8"},
                       {"fib(1,2)", "takes 1 argument,"},
                       {"invmod(6,9)", "coprime"},
                       {"crt(1,4,2,6)", "contradict"},
                       {"prevprime(2)", "no prime"},
                       {"(-1)!", "negative"},
                       {"nextprime(10^99999)+", "at the end"},
                       {std::string(1001, '(') + "1", "deep"},
                       {std::string(5000, '-') + "1", "deep"}};
  const auto error_of = [](const std::string& text) {
    try {
      return "accepted as " + parse_integer(text).to_string();
    } catch (const InvalidInput& error) {
      return std::string(error.what());
    }
  };
  for (const auto& [text, cause] : cases)
    EXPECT_NE(error_of(text).find(cause), std::string::npos) << error_of(text);
  for (const char* text : {"2^2^28", "1<<10^20", "1e99999999999999999999", "(10^9)#", "(10^9)!!", "fib(10^9)",
                           "lucas_v(1,2,10^9)", "binomial(10^9,10^8)", "cyclotomic(10^9+7,2)",
                           "primepi(2^63)", "psi(10^20,1000)"}) {
    EXPECT_NE(error_of(text).find("limit"), std::string::npos) << text;
  }
  EXPECT_EQ(parse_integer(std::string(1000, '(') + "1" + std::string(1000, ')')), 1);
}

// The inputs in `bytes`, when it arrives `step` bytes at a time; those that are not words with their line.
std::string inputs_of(std::string_view bytes, size_t step) {
  IntegerListReader reader([&](char* buffer, size_t capacity) {
    const size_t count = bytes.copy(buffer, std::min(step, capacity));
    bytes.remove_prefix(count);
    return count;
  });
  IntegerBatch batch;
  while (reader.read(batch)) {
  }
  std::string result;
  for (size_t i = 0, t = 0; i <= batch.words.size(); ++i) {
    for (; t < batch.texts.size() && batch.texts[t].words_before == i; ++t) {
      result += fmt::format("<{}:{}>", batch.texts[t].line, batch.texts[t].text);
    }
    if (i < batch.words.size()) result += fmt::format("{};", batch.words[i]);
  }
  return result;
}

TEST(IntegerList, ReadsEveryEncodingHoweverItIsCut) {
  const std::u16string text =
      u"12\r\n # c\\\r 3\u00a0-4\t05\n\n//\n6\\\n7\n2 \u00d7 \U0001d7d9\n18446744073709551616\n9";
  std::string little, big;
  for (const char16_t unit : text) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  const std::string utf8 =
      "12\r\n # c\\\r 3\u00a0-4\t05\n\n//\n6\\\n7\n2 \u00d7 \U0001d7d9\n18446744073709551616\n9";
  for (const std::string& bytes :
       {utf8, "\ufeff" + utf8, little, big, "\xff\xfe" + little, "\xfe\xff" + big}) {
    for (const size_t step : {1, 2, 3, 7, 1000}) {
      EXPECT_EQ(inputs_of(bytes, step), "12;3;<3:-4>5;67;<8:2 \u00d7 \U0001d7d9><9:18446744073709551616>9;")
          << step;
    }
  }
  EXPECT_EQ(inputs_of("7", 1), "7;");
  EXPECT_THROW(inputs_of("\xff\xfe\0\0"s, 1), InvalidInput);
}

TEST(IntegerList, StreamsOneEndlessLine) {
  std::string line, expected;
  for (int i = 0; i < 400000; ++i) {
    line += fmt::format("{} ", i);
    expected += fmt::format("{};", i);
  }
  EXPECT_TRUE(inputs_of(line + "\n1+1", 5000) == expected + "<2:1+1>");
}

TEST(Text, IsMadeSafeForATerminal) {
  EXPECT_EQ(printable("a\x1b[\u009b\xff\u00d7z", 6), "a\\x1b[\\u009b\\xff\u00d7...");
}

TEST(Decimal, AgreesWithTheStandardLibrary) {
  Random random(1);
  for (u64 i = 0, ten = 1; i < 200000; ++i, ten *= 10) {
    for (const u64 n : {i, ten, ten - 1, random.next() >> i % 64}) {
      char text[kDecimalRoom];
      ASSERT_EQ(std::string(text, write_decimal(text, n)), std::to_string(n));
    }
  }
}

}  // namespace
}  // namespace crible
