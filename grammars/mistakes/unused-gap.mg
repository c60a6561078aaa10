% A gap that nothing can consume.
%
%     grammarlang check grammars/mistakes/unused-gap.mg
%
% The relative clause is lent a pp, but a clause has no place for one, so it never parses.
% Try: lend it an object, and parse "cats that dogs chase".

np ---> noun.
np ---> noun, pp.
np ---> noun, [that], clause // pp.
pp ---> [with, hats].
clause ---> subject, [chase], object.
subject ---> noun.
object ---> noun.
noun ---> [cats].
noun ---> [dogs].
