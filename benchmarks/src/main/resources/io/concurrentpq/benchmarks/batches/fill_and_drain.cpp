// The fill-and-drain experiment on oneTBB's concurrent_priority_queue, which is the baseline of
// the batched heap's paper. That queue has no batch calls, so the threads make single ones.
//
//   g++ -O3 -std=c++17 -pthread fill_and_drain.cpp -ltbb -o fill_and_drain
//   ./fill_and_drain SIZE THREADS RANDOM|ASCENDING|DESCENDING
//
// It prints the nanoseconds that one fill and drain took, and fails if an entry was lost or a
// thread took its keys out of order.

#include <oneapi/tbb/concurrent_priority_queue.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <random>
#include <string>
#include <thread>
#include <vector>

namespace {

constexpr size_t kBatch = 1024;

struct Entry {
  int64_t key;
  int64_t value;
};

struct LeavesLater {
  bool operator()(const Entry& a, const Entry& b) const { return a.key > b.key; }
};

std::vector<int64_t> MakeKeys(size_t size, const std::string& order) {
  std::mt19937_64 random(1);
  std::vector<int64_t> keys(size);
  for (int64_t& key : keys) key = random() >> 34;
  if (order != "RANDOM") std::sort(keys.begin(), keys.end());
  if (order == "DESCENDING") std::reverse(keys.begin(), keys.end());
  return keys;
}

template <typename Body>
void RunOnThreads(int count, Body body) {
  std::vector<std::thread> threads;
  for (int i = 0; i < count; i++) threads.emplace_back(body);
  for (std::thread& thread : threads) thread.join();
}

}  // namespace

int main(int argc, char** argv) {
  const std::string order = argc == 4 ? argv[3] : "";
  if ((order != "RANDOM" && order != "ASCENDING" && order != "DESCENDING") ||
      std::atoi(argv[1]) < 1 || std::atoi(argv[2]) < 1) {
    std::cerr << "usage: fill_and_drain SIZE THREADS RANDOM|ASCENDING|DESCENDING\n";
    return 2;
  }
  const std::vector<int64_t> keys = MakeKeys(std::atoi(argv[1]), order);
  const int threads = std::atoi(argv[2]);
  std::atomic<size_t> next{0};
  std::atomic<size_t> total_count{0};
  std::atomic<int64_t> total_sum{0};
  std::atomic<bool> wrong{false};

  const auto start = std::chrono::steady_clock::now();
  tbb::concurrent_priority_queue<Entry, LeavesLater> queue(keys.size());
  RunOnThreads(threads, [&] {
    for (size_t first; (first = next.fetch_add(kBatch)) < keys.size();) {
      for (size_t i = first; i < std::min(first + kBatch, keys.size()); i++) {
        queue.push({keys[i], -keys[i]});
      }
    }
  });
  RunOnThreads(threads, [&] {
    size_t count = 0;
    int64_t sum = 0;
    int64_t last = 0;
    for (Entry entry; queue.try_pop(entry); count++) {
      if (entry.key < last || entry.value != -entry.key) wrong = true;
      last = entry.key;
      sum += entry.key;
    }
    total_count += count;
    total_sum += sum;
  });
  const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;

  if (wrong || total_count != keys.size() ||
      total_sum != std::accumulate(keys.begin(), keys.end(), int64_t{0})) {
    std::cerr << "the queue did not return its entries in order\n";
    return 1;
  }
  std::cout << time.count() << "\n";
}
