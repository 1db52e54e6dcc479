"""Laws made from another law by a contract or a change of variable."""
