// R looks for R_init_trialpower. Calling the crate from it also keeps the linker from
// dropping the static library.
void R_init_trialpower_extendr(void *dll);

void R_init_trialpower(void *dll) {
  R_init_trialpower_extendr(dll);
}
