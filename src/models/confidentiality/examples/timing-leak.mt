// No assignment copies the key, and the attacker has no clock.
// But the second thread is one: under round-robin, the work that a set key
// bit costs decides whether "signed" comes before the "ping" or after it.
// Under uniform any order can happen with either key, and nothing leaks.
high key : bool;
low signed, ping : bool = false;

{
  if key then
    sleep 3;
  signed := true
} || {
  sleep 2;
  ping := true
}
