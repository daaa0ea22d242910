// The crible command. This folder holds the only code that prints or exits.
#include <new>

#include "command.hpp"
#include "crible/error.hpp"
#include "process.hpp"

int main(int argc, char** argv) {
  using namespace crible::cli;
  try {
    prepare_process();
    leave(dispatch({factor_command(), matrix_command(), recurrence_command(), info_command()},
                   {argv + 1, argv + argc}));
  } catch (const crible::InvalidInput& error) {
    complain(error.what());
    leave(Exit::bad_input);
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  leave(Exit::machine_failed);
}
