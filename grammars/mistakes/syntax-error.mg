% A rule that cannot be read.
%
%     grammarlang check grammars/mistakes/syntax-error.mg
%
% The first rule lacks its full stop. It is left out, and reading goes on with the next.
% Try: add --fix to the command.

sentence ---> np, [sleeps]
np ---> [the, cat].
