% A category that no parse can get to.
%
%     grammarlang check grammars/mistakes/unreachable-category.mg
%
% The adjectives were written, but no rule uses them yet.
% Try: add a rule for np that does, and parse "small cats sleep".

% @start sentence
sentence ---> np, [sleep].
np ---> [cats].
adjective ---> [small].
