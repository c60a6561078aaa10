% A gap that must come first, in a phrase that cannot begin with it.
%
%     grammarlang check grammars/mistakes/unlinked-gap.mg
%
% With \ no word is read until the gap is used, but the clause needs "mary" before its object.
% Try: write - or // for \ and parse "what mary likes".

question ---> [what], clause \ object.
clause ---> [mary, likes], object.
object ---> [fish].
