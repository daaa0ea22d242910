#include <gtest/gtest.h>

#include "core/random.hpp"
#include "crible/crible.hpp"
#include "formats/matrix_reader.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

// The matrix as text on one line, or the message. The text arrives a few bytes at a time.
std::string read(const std::string& text, const ExactField& field = ExactField::rationals(),
                 size_t step = 3) {
  try {
    auto trickle = [source = source_of(text), step](char* buffer, size_t capacity) {
      return source(buffer, std::min(step, capacity));
    };
    std::string result = read_matrix(trickle, field, [](u64 /*line*/) {}).to_string();
    std::erase(result, '\n');
    return result;
  } catch (const InvalidInput& error) {
    return error.what();
  }
}

std::string polynomial(const std::string& text, const ExactField& field = ExactField::rationals()) {
  try {
    return parse_polynomial(text, field).value().to_string();
  } catch (const InvalidInput& error) {
    return error.what();
  }
}

TEST(MatrixText, EveryFormatGivesTheSameMatrix) {
  for (const char* text : {"[[1 -2 0][3 4 5 ]\n]", "[[1, -2, 0],\n [3, 4,\n 5],]", "[1,-2,0;3,4,5]",
                           "[1 -2 0\n3 4 5];", "[1 -2 0]\n\n[3 4 5]", "{{1,-2,0},{3,4,5}}",
                           "A = np.array([[1., -2., 0.], [3., 4., 5.]])", "  1   -2\t0 # first\n\n3 4 +5",
                           "My matrix\na,b,c\n1,-2,0,\n,,\n\"3\",\"4\",\"5\"", "1;\u22122;0\n6/2;2^2;5.0e0",
                           "2 3 M\n2 3 5\n1 1 7\n2 1 3\n1 2 -2\n1 3 4\n2 2 4\n1 1 -6\n1 3 -4\n0 0 0",
                           "%%MatrixMarket matrix array real general\n%\n2 3\n1.000\n3\n-2\n4\n0\n5\n"}) {
    for (const size_t step : {1, 1000})
      EXPECT_EQ(read(text, ExactField::rationals(), step), "[[1 -2 0][3 4 5]]") << text;
  }
}

TEST(MatrixText, ShapesAndSymmetries) {
  const std::string market = "%%MatrixMarket matrix ";
  for (const auto& [text, expected] :
       Cases{{"[]", "[]"},
             {"[[][]]", "[[][]]"},
             {"```\n1 2\n3 4\n5 6\n```", "[[1 2][3 4][5 6]]"},
             {"[1,\n2]~", "[[1 2]]"},
             {"0.25 1e-2 1//3", "[[1/4 1/100 1/3]]"},
             {market + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2", "[[0 1][1 1]]"},
             {market + "array integer symmetric\n2 2\n1\n2\n3", "[[1 2][2 3]]"},
             {market + "array integer skew-symmetric\n2 2\n1/2", "[[0 -1/2][1/2 0]]"}})
    EXPECT_EQ(read(text), expected) << text;
  EXPECT_EQ(read("t + 1 t -1 (t + 1) * t", ExactField::extension(3, 2).value()), "[[t+1 t 2 t+2]]");
}

TEST(MatrixText, BadTextIsPlaced) {
  const std::string market = "%%MatrixMarket matrix coordinate integer symmetric\n";
  for (const auto& [text, start] :
       Cases{{"1 2\n3", "line 2, column 1: row 2 has 1 entry"},
             {"[[1 2]\n[3 4]", "line 3, column 1: expected '[' or ']'"},
             {"[1,2;3,4]~", "line 1, column 10: expected nothing"},
             {"1,,2", "line 1, column 3: an entry is missing"},
             {"1,5;2,5", "line 1, column 5: the row mixes"},
             {"1.000 2", "line 1, column 1: the point"},
             {"l 2\n3 4", "line 1, column 1: this is not an entry"},
             {"\u22121 2/0", "line 1, column 5: division by zero"},
             {"about 2,1,7\n1,5,3", "line 1, column 1: this is not an entry"},
             {"#DIV/0!,1\n1,5", "line 1, column 1: expected a number"},
             {"1,(3)", "line 1, column 3: a spreadsheet"},
             {"1 t", "line 1, column 3: t is an element"},
             {"2 2 M\n1 3 1\n0 0 0", "line 2, column 3: the column index 3"},
             {"2 2 M\n0 1 1\n0 0 0", "line 2, column 1: the row index 0"},
             {"2 2 M\n1 1 1", "line 3, column 1: the text ends"},
             {"999999999999 2 M\n0 0 0", "line 1, column 1: the matrix is too large"},
             {market + "2 2 2\n1 1 1", "line 4, column 1: the text ends after 1"},
             {market + "2 2 1\n1 1 1\n2 2 1", "line 4, column 1: there are more"},
             {market + "2 2 2\n1 2 1\n2 1 1", "line 4, column 1: a symmetric"},
             {"", "line 1, column 1: expected a matrix"}})
    EXPECT_EQ(read(text).substr(0, start.size()), start) << text;
}

TEST(MatrixText, IntegersOfEveryLengthAreReduced) {
  Random random(1);
  std::vector<Integer> values = {Integer(1) << 64, (Integer(1) << 64) - 1, pow(10, 19), pow(10, 19) - 1};
  for (size_t i = 0; i < 3000; ++i) values.push_back(random.bits(i % 100) * (i % 3 == 0 ? -1 : 1));
  for (const Integer& p : {Integer(2), Integer(65537), Integer(-u64{59}), (Integer(1) << 89) - 1}) {
    std::vector<Integer> residues;
    residues.reserve(values.size());
    for (const Integer& n : values) residues.push_back((n % p + p) % p);
    EXPECT_EQ(read(fmt::format("{}", fmt::join(values, " ")), ExactField::prime(p), 1009),
              fmt::format("[[{}]]", fmt::join(residues, " ")));
  }
}

TEST(PolynomialText, ReadsAndPrintsAsPariDoes) {
  for (const std::string text :
       {"3*(y-1)*(y+1)", "-x^2+x/2-1", "(2*x-1/3)^7", "x^2^3-x^(2+1)*5!", "0*x", "-2^-2*x"})
    EXPECT_EQ(polynomial(text), test::gp("print(" + text + ")").at(0));
  for (const char* text : {"3x^2 - 3", "3*x**2\n-3", "[-3 0 3 0]", "3(x-1)(x+1)", "3\u00d7x^2\u22123"})
    EXPECT_EQ(polynomial(text), "3*x^2 - 3") << text;
  EXPECT_EQ(polynomial("Mod(3, 7)*x - 1/2 + 3^(6*10^30)", ExactField::prime(7)), "3*x + 4");
  const std::string over_extension = "x^3 + (t + 1)*x^2 + 2*t*x + (2*t + 1)";
  EXPECT_EQ(polynomial(over_extension, ExactField::extension(3, 2).value()), over_extension);
}

TEST(PolynomialText, Refusals) {
  for (const auto& [text, cause] : Cases{{"x*y", "one variable"},
                                         {"x^(10^12)+1", "limit"},
                                         {"(x+1)^(10^7)", "too large"},
                                         {"3^(10^10)", "limit"},
                                         {"1/x", "denominator"},
                                         {"x^x", "exponent"},
                                         {"x 2", "operator"},
                                         {std::string(2000, '('), "nested"}})
    EXPECT_NE(polynomial(text).find(cause), std::string::npos) << text;
  EXPECT_NE(polynomial("x/7+1", ExactField::prime(7)).find("denominator"), std::string::npos);
}

}  // namespace
}  // namespace crible
