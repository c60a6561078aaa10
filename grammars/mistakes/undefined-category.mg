% A category that no rule defines.
%
%     grammarlang check grammars/mistakes/undefined-category.mg
%
% A name without square brackets is a category, and it matches only what its rules say.
% Try: spell the noun right. Then take the brackets off [the].

sentence ---> [the], nuon, [sleeps].
noun ---> [cat].
noun ---> [dog].
