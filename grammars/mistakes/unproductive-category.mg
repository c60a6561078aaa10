% Recursion without a base case.
%
%     grammarlang check grammars/mistakes/unproductive-category.mg
%
% After each adjective the rule asks for more, so no sentence is long enough.
% Try: add the rule adjectives ---> [].

np ---> adjectives, [cats].
adjectives ---> [small], adjectives.
adjectives ---> [black], adjectives.
