#include "batch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/work_units.hpp"
#include "formats/integer_list.hpp"
#include "process.hpp"
#include "supervise.hpp"

namespace crible::cli {
namespace {

constexpr size_t kLeastWordRun = 256;  // shorter runs among other inputs would leave lanes idle
constexpr size_t kWordSlice = 4096;    // its factors and its text stay in the second-level cache
constexpr size_t kGroupBits = 128;
constexpr size_t kLeastGroup = 16;
// For each thread: the inputs read ahead, and the work queued, in units of one easy group member.
constexpr size_t kReadAhead = 8 * kWordSlice;
constexpr size_t kReadsAhead = 8;
constexpr size_t kQueuedWeight = 2048;

struct Input {
  const std::string* file;  // null for an argument
  u64 line;                 // or the number of the argument; 0 if it was not kept
  u64 column;
  std::string text;

  std::string place(const TextError* error = nullptr) const {
    if (file == nullptr) {
      const std::string column_text = error ? fmt::format(", column {}", error->column()) : "";
      const std::string line_text = error && error->line() > 1 ? fmt::format(", line {}", error->line()) : "";
      return fmt::format("argument {} '{}'{}{}", line, printable(text, 40), line_text, column_text);
    }
    if (line == 0) return fmt::format("{}, input {}", *file, text);
    if (error == nullptr) return fmt::format("{}, line {}", *file, line);
    return fmt::format("{}, line {}, column {}", *file, line + error->line() - 1,
                       column + error->column() - 1);
  }
};

struct Item {
  Input input;
  ExpressionValue number;
  std::optional<Answer> answer;
  std::string place;  // if it is more exact than the input's
};

// Turns the bad input that `body` may throw into the item's answer.
template <class Body>
void catching(Item& item, Body body) {
  try {
    body();
  } catch (const TextError& error) {
    item.answer = {Exit::bad_input, "", error.cause()};
    item.place = item.input.place(&error);
  } catch (const InvalidInput& error) {
    item.answer = {Exit::bad_input, "", error.what()};
  }
}

Answer answer_expression(const Expression& expression, const IntegerTask& task, const Context& context,
                         BestSoFar<std::optional<Answer>>& best) {
  const Job job(context);
  const auto number = expression.evaluate(job);
  if (!number) return {Exit::gave_up, "", "gave up before its value was known"};
  const std::string label = number->value.to_string();
  best.set(task.abandoned(label));
  Context rest = context;
  if (rest.timeout) *rest.timeout -= std::chrono::duration<double>(job.seconds());
  return task.one(*number, label, rest);
}

class Batch {
 public:
  Batch(const Invocation& invocation, const IntegerTask& task)
      : task_(task),
        json_(invocation.has("--json")),
        context_(invocation.context),
        untimed_{
            .threads = context_.threads, .seed = context_.seed, .isa = context_.isa, .stop = context_.stop},
        job_(untimed_) {}

  void add(Input input) {
    if (job_.stopped()) return;
    Item item{std::move(input)};
    catching(item, [&] {
      const Expression expression(item.input.text, item.input.file ? Grouping::threes : Grouping::any);
      if (auto number = expression.evaluate_if_quick(job_)) {
        item.number = std::move(*number);
        if (item.number.value.bits() <= task_.one_thread_bits) return;
        drain();
        if (!job_.stopped()) answer(item, context_);
        return;
      }
      drain();
      if (job_.stopped()) return;
      item.answer =
          supervise<std::optional<Answer>>(context_, [expression, task = task_](auto& context, auto& best) {
            return answer_expression(expression, task, context, best);
          });
      if (!item.answer) item.answer = {Exit::gave_up, "", "gave up before its value was known"};
    });
    const size_t bits = item.number.value.bits();
    const bool finished = item.answer.has_value();
    weight_ += bits <= 96 ? 1 : bits <= kGroupBits ? 4 : 32;
    queue_.push_back(std::move(item));
    if (finished || weight_ >= kQueuedWeight * job_.threads()) drain();
  }

  void add_file(const std::string& path) {
    drain();
    std::optional<InputFile> file;
    std::optional<IntegerListReader> reader;
    IntegerBatch batch;
    try {
      file.emplace(path);
      reader.emplace([&](char* buffer, size_t capacity) { return file->read(buffer, capacity); });
      for (bool more = true; more && !job_.stopped(); add_all(batch, file->name())) {
        size_t reads = kReadsAhead * job_.threads();
        do {
          more = reader->read(batch);
        } while (more && --reads > 0 && batch.size() < kReadAhead * job_.threads() && file->ready());
      }
    } catch (const InvalidInput& error) {
      if (file) add_all(batch, file->name());
      complain(reader ? fmt::format("{}, line {}: {}", file->name(), reader->line(), error.what())
                      : error.what());
      exit_ = std::max(exit_, Exit::bad_input);
    }
  }

  Exit finish() {
    drain();
    return job_.stopped() ? std::max(exit_, Exit::gave_up) : exit_;
  }

 private:
  void answer(Item& item, const Context& context) const {
    catching(item, [&] { item.answer = task_.one(item.number, item.number.value.to_string(), context); });
  }

  static Context on_one_thread(Context context) {
    context.threads = 1;
    context.on_progress = nullptr;
    return context;
  }

  // Calls body(index, begin, end) in parallel on about equal slices of `count` things.
  template <class Body>
  size_t in_slices(size_t count, size_t least, size_t most, Body body) const {
    const size_t length = std::clamp(count / job_.threads() + 1, least, most),
                 slices = (count + length - 1) / length;
    parallel_for(job_.threads(), slices,
                 [&](size_t i) { body(i, i * length, std::min(count, (i + 1) * length)); });
    return slices;
  }

  void add_all(IntegerBatch& batch, const std::string& file) {
    std::span<const u64> words = batch.words;
    const auto add_words = [&](size_t count) {
      if (task_.words && (count >= kLeastWordRun || batch.texts.empty())) {
        answer_words(words.first(count));
      } else {
        for (const u64 word : words.first(count)) add({&file, 0, 0, std::to_string(word)});
      }
      words = words.subspan(count);
    };
    for (IntegerBatch::Text& text : batch.texts) {
      add_words(text.words_before - (batch.words.size() - words.size()));
      add({&file, text.line, text.column, std::move(text.text)});
    }
    add_words(words.size());
    drain();
    batch.words.clear();
    batch.texts.clear();
  }

  void answer_words(std::span<const u64> all) {
    drain();
    const Context context = on_one_thread(untimed_);
    buffers_.resize(job_.threads());
    std::vector<size_t> lengths(buffers_.size());
    for (size_t done = 0, round = kWordSlice * job_.threads(); done < all.size() && !job_.stopped();
         done += round) {
      const auto words = all.subspan(done, std::min(round, all.size() - done));
      const size_t slices =
          in_slices(words.size(), kLeastWordRun, kWordSlice, [&](size_t i, size_t begin, size_t end) {
            lengths[i] = task_.words(words.subspan(begin, end - begin), buffers_[i], context);
          });
      for (size_t i = 0; i < slices; ++i) print({buffers_[i].data(), lengths[i]});
    }
  }

  void answer_group(const std::vector<Item*>& items) const {
    const Context context = on_one_thread(untimed_);
    in_slices(items.size(), kLeastGroup, kQueuedWeight, [&](size_t /*slice*/, size_t begin, size_t end) {
      std::vector<Integer> numbers;
      for (size_t i = begin; i < end; ++i) numbers.push_back(std::move(items[i]->number.value));
      std::vector<Answer> answers = task_.group(numbers, context);
      for (size_t i = begin; i < end; ++i) items[i]->answer = std::move(answers[i - begin]);
    });
  }

  void emit(const Item& item, const Answer& answer) {
    exit_ = std::max(exit_, answer.exit);
    print(answer.output);
    if (json_ && answer.output.empty()) {
      print(fmt::format("{{\"input\":{},\"error\":{}}}\n", json_string(item.input.text),
                        json_string(answer.message)));
    }
    if (answer.message.empty()) return;
    complain(fmt::format("{}: {}", item.place.empty() ? item.input.place() : item.place, answer.message));
  }

  // Answers and prints all that is queued, each as soon as those before it are out.
  void drain() {
    std::vector<Item*> grouped, single;
    for (Item& item : queue_) {
      if (!item.answer)
        (task_.group && item.number.value.bits() <= kGroupBits ? grouped : single).push_back(&item);
    }
    if (!job_.stopped()) answer_group(grouped);

    std::vector<bool> ready(queue_.size());
    for (size_t i = 0; i < ready.size(); ++i) ready[i] = queue_[i].answer.has_value();
    size_t printed = 0;
    const auto print_ready = [&] {
      for (; printed < ready.size() && ready[printed]; ++printed)
        emit(queue_[printed], queue_[printed].answer.value());
      flush();
    };
    print_ready();
    const Context context = single.size() == 1 || job_.threads() == 1 ? context_ : on_one_thread(context_);
    const auto worker = [&](u64 unit, const Interrupt& /*interrupt*/) {
      answer(*single[unit], context);
      return single[unit] - queue_.data();
    };
    run_units(
        job_, {0, single.size()}, [&] { return worker; },
        [&](u64 /*unit*/, size_t index) {
          ready[index] = true;
          print_ready();
          return true;
        });
    queue_.clear();
    weight_ = 0;
  }

  const IntegerTask& task_;
  bool json_;
  const Context& context_;  // for one input
  Context untimed_;         // for the batch, which only Ctrl-C stops
  Job job_;
  std::vector<Item> queue_;
  size_t weight_ = 0;
  std::vector<std::string> buffers_;
  Exit exit_ = Exit::answered;
};

}  // namespace

Exit answer_integers(const Invocation& invocation, const IntegerTask& task) {
  Batch batch(invocation, task);
  for (size_t i = 0; i < invocation.values.size(); ++i) {
    if (invocation.values[i] == "-") {
      batch.add_file("-");
    } else {
      batch.add({nullptr, i + 1, 1, invocation.values[i]});
    }
  }
  if (invocation.has("--file")) {
    for (const std::string& path : invocation.options.at("--file")) batch.add_file(path);
  } else if (invocation.values.empty()) {
    batch.add_file("-");
  }
  return batch.finish();
}

}  // namespace crible::cli
