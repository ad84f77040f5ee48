# For sed -E: turns what llvm-stress writes into IR whose runs get to its end.

# Each vector becomes one element, which is arbitrary in place of zero.
s/<(i[0-9]+|float|double) ([^,>]+)[^>]*>/\2/g
s/<[0-9]+ x ([a-z0-9]+)>/\1/g
s/zeroinitializer/undef/g
s/(extractelement|shufflevector) ([^,]+),.*/freeze \2/
s/insertelement [^,]+, ([^,]+),.*/freeze \1/

# Every pointer has room for every access, and no constant ends a run.
/^define/s/ptr %/ptr dereferenceable(16) %/g
s/alloca ([a-z0-9]+)/alloca [8 x \1]/
s/(%\w+)( = ([su]div|[su]rem|shl|[la]shr) (\w+) [^,]+), (.*)/\1.by = select i1 undef, \4 \5, \4 undef\n  \1\2, \1.by/

# Each loop may be left after any round.
s/br i1 ([^,]+)(, label %[^,]+, label %(.*))/%to\3 = and i1 \1, undef\n  br i1 %to\3\2/

# The assertion shows whether the translation has got there.
s/^define/declare void @reach_error()\n&/
s/ret void/call void @reach_error()\n  &/
