// A lock that is taken only for a secret customer. While it is held, the audit
// cannot come between the debit and the credit. So an attacker who sees it
// there learns the secret, though each variable alone always shows 0, 1.
// To mend it, take the lock for everyone.
high vip : bool;
high ledger : bool = false;
low debited, credited, audited : bool = false;

{
  if vip then lock ledger;
  debited := true;
  credited := true;
  if vip then unlock ledger
} || {
  await not ledger then { audited := true }
}
