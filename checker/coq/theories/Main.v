From Hopump Require Export Verify.
